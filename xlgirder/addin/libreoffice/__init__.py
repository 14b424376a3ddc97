"""The worksheet functions in LibreOffice Calc.

A cell calls a Basic function of the same name. That calls `component.py` in LibreOffice's Python, which asks
`worker.py` in xlgirder's Python. Calc's add-in interface is not used: it turns a blank cell into 0, and does not
answer to the plain names in an .xlsx.
"""
