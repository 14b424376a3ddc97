"""Makes the worksheet functions available in Excel for Windows, LibreOffice, xlwings Lite and as LAMBDAs."""
