Attribute VB_Name = "XlgBridge"
' The bridge to xlwings' COM server. Nothing here reads a workbook's settings: the program to start and the
' module to import are fixed when the add-in is built.
Option Explicit
Option Private Module

Private Const SERVER_MODULE As String = "xlgirder.addin.server"
Private Const COM_ERROR_BASE As Long = -2146828288
Private Const RETRY_SECONDS As Long = 30
Private Const MOST_CELLS As Long = 4194304

Private libraryLoaded As Boolean
Private startFailure As String
Private startFailedAt As Date
Private listening As Boolean
Private heardNotes As String

' These stay Private, because a cell can call a public declaration.
Private Declare PtrSafe Function LoadLibrary Lib "kernel32" Alias "LoadLibraryA" (ByVal fileName As String) As LongPtr

' The build puts xlwings' declarations, LibraryPath and the two commands in place of the next line.
'@settings

' The DLL keeps one process for each command, and starts it again if it has stopped.
Private Function PythonServer() As Object
    Dim started As Variant

    ' Without this, each of a thousand cells would wait for the same failure.
    ' The test is nested because And evaluates both sides, and the seconds since an unset date overflow a Long.
    If startFailure <> "" Then
        If Abs(DateDiff("s", startFailedAt, Now)) < RETRY_SECONDS Then RaiseStartFailure
    End If
    If Not libraryLoaded Then libraryLoaded = (LoadLibrary(LibraryPath()) <> 0)
    If Not libraryLoaded Then
        startFailure = "Could not load " & LibraryPath() & "."
    ElseIf XLPyDLLActivateAuto(started, StartCommand(), 1) <> 0 Then
        startFailure = CStr(started) & " "
    Else
        startFailure = ""
        Set PythonServer = started
        Exit Function
    End If
    startFailedAt = Now
    RaiseStartFailure
End Function

' The inner brackets pass each argument by value, as xlwings' own VBA does. A bare variable would go by reference.
Private Function CallPython(ByVal job As String, ByVal given As Variant) As Variant
    CallPython = PythonServer().CallUDF(SERVER_MODULE, (job), (given))
End Function

Private Sub RaiseStartFailure()
    Err.Raise 1000, "xlgirder", "Python did not start. " & startFailure & vbLf & vbLf & _
        "For the remedy, run this in a command prompt. If Windows cannot find it, install xlgirder again." & _
        vbLf & DoctorCommand()
End Sub

' Every worksheet function comes through here. A failure is an Excel error, never text.
Public Function XlgCall(ByVal functionName As String, ByVal given As Variant) As Variant
    Dim sent() As Variant
    Dim i As Long
    Dim lastRow As Long
    Dim answer As Variant
    Dim refusal As String

    On Error GoTo failed
    lastRow = LastRowInUse(given)
    ReDim sent(0 To UBound(given) + 1)
    sent(0) = functionName
    For i = 0 To UBound(given)
        sent(i + 1) = PlainValue(lastRow, given(i))
    Next i
    answer = CallPython("call", sent)
    If IsArray(answer) Then refusal = OnlyFirstShown(functionName, given)
    If refusal = "" Then
        If listening Then Hear CStr(CallPython("explain", sent))
        XlgCall = WithErrors(answer)
    Else
        If listening Then Hear refusal
        XlgCall = CVErr(xlErrValue)
    End If
    Exit Function
failed:
    If listening Then Hear Err.Description
    XlgCall = CVErr(xlErrNA)
End Function

' Where a range starts, as "@row,column", so that Python can name a bad cell by its true address.
Public Function XlgCorner(Optional ByVal given As Variant) As String
    If IsObject(given) Then XlgCorner = "@" & given.Row & "," & given.Column
End Function

' Why the calling cell would show the first panel's result in place of its own, or "". Python reads the formula.
' If Excel does not say who is calling, or hides the formula, the answer stands.
Private Function OnlyFirstShown(ByVal functionName As String, ByRef given As Variant) As String
    Dim cell As Object
    Dim sent() As Variant
    Dim i As Long
    Dim anyAstray As Boolean
    Dim spills As Boolean

    On Error GoTo unknown
    If TypeName(Application.Caller) <> "Range" Then Exit Function
    Set cell = Application.Caller
    If cell.CountLarge > 1 Then Exit Function
    ReDim sent(0 To UBound(given) + 3)
    For i = 0 To UBound(given)
        sent(i + 3) = WaysAstray(cell, given(i))
        If sent(i + 3) > 0 Then anyAstray = True
    Next i
    If Not anyAstray Then Exit Function
    sent(0) = functionName
    sent(1) = ShownFormula(cell, spills)
    sent(2) = spills
    If spills And InStr(sent(1), "@") = 0 Then Exit Function
    OnlyFirstShown = CStr(CallPython("only_first", sent))
unknown:
    Err.Clear
End Function

' 1 if an argument has several rows and does not start in the calling cell's row, plus 2 for the same with columns.
Private Function WaysAstray(ByVal cell As Object, Optional ByVal given As Variant) As Long
    If IsObject(given) Then
        If given.Rows.Count > 1 And given.Row <> cell.Row Then WaysAstray = 1
        If given.Columns.Count > 1 And given.Column <> cell.Column Then WaysAstray = WaysAstray + 2
    ElseIf IsArray(given) Then
        If UBound(given) > LBound(given) Then WaysAstray = 3
        If HasColumns(given) Then
            If UBound(given, 2) > LBound(given, 2) Then WaysAstray = 3
        End If
    End If
End Function

' The formula as the formula bar has it. Only an Excel that spills has Formula2.
Private Function ShownFormula(ByVal cell As Object, ByRef spills As Boolean) As String
    On Error Resume Next
    ShownFormula = cell.Formula2
    spills = (Err.Number <> 438)
    If Not spills Then ShownFormula = cell.Formula
    Err.Clear
End Function

' An argument's value or values, to send to Python. A whole-column range is cut at lastRow.
Private Function PlainValue(ByVal lastRow As Long, Optional ByVal given As Variant) As Variant
    Dim block As Range

    If IsObject(given) Then
        Set block = given
        If IsOpenEnded(block) Then Set block = block.Resize(lastRow - block.Row + 1)
        If block.Areas.Count > 1 Then
            ' Value2 would give the first area of a union and drop the rest.
            PlainValue = CVErr(xlErrRef)
        ElseIf block.CountLarge > MOST_CELLS Then
            PlainValue = CVErr(xlErrValue)
        Else
            PlainValue = block.Value2
        End If
    ElseIf Not IsMissing(given) Then
        PlainValue = given
    End If
End Function

' Whether a range runs to the foot of its sheet, as A:A does.
Private Function IsOpenEnded(ByVal block As Range) As Boolean
    If block.Rows.Count <= 2 Or block.Areas.Count > 1 Then Exit Function
    IsOpenEnded = (block.Row + block.Rows.Count - 1 = block.Worksheet.Rows.Count)
End Function

' The row at which a call's whole-column ranges are cut, or 0 if it has none.
' One row serves them all, so that ranges of different heights stay different.
Private Function LastRowInUse(ByRef given As Variant) As Long
    Dim i As Long
    Dim filled As Long

    For i = 0 To UBound(given)
        If IsObject(given(i)) Then
            If IsOpenEnded(given(i)) Then
                filled = LastFilledRow(given(i))
                If filled > LastRowInUse Then LastRowInUse = filled
            End If
        End If
    Next i
    If LastRowInUse = 0 Then Exit Function
    If FitsOtherRows(given, LastRowInUse) Then LastRowInUse = LastRowInUse + 1
End Function

' Whether a range cut at this row would be as high as a column that starts elsewhere, and so pair the wrong rows.
Private Function FitsOtherRows(ByRef given As Variant, ByVal lastRow As Long) As Boolean
    Dim i As Long
    Dim j As Long

    For i = 0 To UBound(given)
        For j = 0 To UBound(given)
            If IsObject(given(i)) And IsObject(given(j)) Then
                If IsOpenEnded(given(i)) And given(j).Columns.Count = 1 And given(j).Row <> given(i).Row Then
                    If given(j).Rows.Count = lastRow - given(i).Row + 1 Then FitsOtherRows = True
                End If
            End If
        Next j
    Next i
End Function

' The last row of a range that holds anything, but at least its second row, so that a column stays a column.
' End(xlUp) and Find would skip filtered rows.
Private Function LastFilledRow(ByVal block As Range) As Long
    Dim held As Variant
    Dim height As Long
    Dim i As Long
    Dim j As Long

    With block.Worksheet.UsedRange
        height = .Row + .Rows.Count - block.Row
    End With
    LastFilledRow = block.Row + 1
    If height <= 2 Then Exit Function
    If CDbl(height) * block.Columns.Count > MOST_CELLS Then
        LastFilledRow = block.Row + height - 1
        Exit Function
    End If
    held = block.Resize(height).Value2
    For i = height To 3 Step -1
        For j = 1 To UBound(held, 2)
            If Not IsEmpty(held(i, j)) Then
                LastFilledRow = block.Row + i - 1
                Exit Function
            End If
        Next j
    Next i
End Function

' Python's answer with its Excel errors restored. Python sends every number as a Double, and an error as a Long.
Private Function WithErrors(ByVal answer As Variant) As Variant
    Dim i As Long
    Dim j As Long

    If Not IsArray(answer) Then
        If VarType(answer) = vbLong Then answer = CVErr(answer - COM_ERROR_BASE)
    ElseIf HasColumns(answer) Then
        For i = LBound(answer, 1) To UBound(answer, 1)
            For j = LBound(answer, 2) To UBound(answer, 2)
                If VarType(answer(i, j)) = vbLong Then answer(i, j) = CVErr(answer(i, j) - COM_ERROR_BASE)
            Next j
        Next i
    Else
        For i = LBound(answer) To UBound(answer)
            If VarType(answer(i)) = vbLong Then answer(i) = CVErr(answer(i) - COM_ERROR_BASE)
        Next i
    End If
    WithErrors = answer
End Function

Private Function HasColumns(ByRef answer As Variant) As Boolean
    On Error GoTo flat
    HasColumns = (UBound(answer, 2) >= LBound(answer, 2))
flat:
    Err.Clear
End Function

Private Sub Hear(ByVal note As String)
    If InStr(heardNotes, note) = 0 Then heardNotes = heardNotes & note & vbLf & vbLf
End Sub

' Recalculates some cells, and returns in notes the errors and warnings of each xlgirder function that they call.
Public Sub XlgListen(ByVal block As Range, ByRef notes As String)
    startFailure = ""
    heardNotes = ""
    listening = True
    On Error Resume Next
    block.Calculate
    If Err.Number <> 0 Then Hear Err.Description
    On Error GoTo 0
    listening = False
    notes = heardNotes
End Sub

' Runs one of the ribbon's jobs in Python. It is a Sub, so that no cell can call it.
Public Sub XlgAsk(ByVal job As String, ByVal given As Variant, ByRef message As String, ByRef madeFile As String)
    Dim answer As Variant

    startFailure = ""
    answer = CallPython(job, given)
    If Not answer(0) Then Err.Raise 1001, "xlgirder", answer(1)
    message = answer(1)
    madeFile = answer(2)
End Sub
