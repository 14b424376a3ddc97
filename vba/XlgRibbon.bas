Attribute VB_Name = "XlgRibbon"
' The buttons of the ribbon tab.
Option Explicit
Option Private Module

' Why Excel refused the help for Insert Function, if it did.
Public XlgHelpFailure As String

' MsgBox cannot show Greek letters, and stops at about 1,000 characters.
Private Declare PtrSafe Function MessageBoxW Lib "user32" (ByVal owner As LongPtr, ByVal body As LongPtr, ByVal heading As LongPtr, ByVal flags As Long) As Long

' A button's tag is its job, and for a new workbook the method after a colon.
Public Sub XlgButton(ByVal control As Object)
    Dim parts As Variant
    Dim message As String

    On Error GoTo failed
    parts = Split(control.Tag, ":")
    Select Case parts(0)
        Case "sheet": NewWorkbook "new_calc_sheet", parts(1), parts(1), message
        Case "girder": NewWorkbook "new_girder", parts(1), "girder", message
        Case "check": CheckGirder message
        Case "schedule": RunSchedule message
        Case "explain": ExplainCell message
        Case "repair": XlgRepair CurrentBook(), message
        Case "freeze": FreezeCopy message
        Case "selftest": SelfTest message
    End Select
    Application.StatusBar = False
    If message <> "" Then Tell message, vbInformation
    Exit Sub
failed:
    message = Err.Description
    Application.StatusBar = False
    Tell message, vbExclamation
End Sub

Private Sub Tell(ByVal message As String, ByVal icon As Long)
    Dim heading As String

    heading = "xlgirder"
    If Len(message) > 3000 Then message = Left$(message, 3000) & " ..."
    MessageBoxW Application.Hwnd, StrPtr(message), StrPtr(heading), icon
End Sub

Private Function CurrentBook() As Workbook
    If ActiveWorkbook Is Nothing Then Err.Raise 1002, "xlgirder", "Open a workbook, and enable editing, first."
    Set CurrentBook = ActiveWorkbook
End Function

' Opens a result in Excel. If that fails, the reason is put before the message, so that its verdict is still shown.
Private Sub ShowFile(ByVal madeFile As String, ByRef message As String)
    On Error GoTo failed
    Workbooks.Open madeFile
    Exit Sub
failed:
    message = "Excel could not open " & madeFile & ": " & Err.Description & vbLf & _
        "What is on the screen is not from this run." & vbLf & vbLf & message
End Sub

' A job's arguments, and then the name of every open workbook. Excel cannot open two of one name.
Private Function WithOpenNames(ByVal given As Variant) As Variant
    Dim book As Workbook

    ReDim Preserve given(0 To UBound(given) + 1)
    given(UBound(given)) = ThisWorkbook.Name
    For Each book In Workbooks
        ReDim Preserve given(0 To UBound(given) + 1)
        given(UBound(given)) = book.Name
    Next book
    WithOpenNames = given
End Function

Private Sub NewWorkbook(ByVal job As String, ByVal methodName As String, ByVal stem As String, ByRef message As String)
    Dim chosen As Variant
    Dim madeFile As String

    chosen = Application.GetSaveAsFilename(stem & ".xlsx", "Excel workbook (*.xlsx),*.xlsx")
    If VarType(chosen) = vbBoolean Then Exit Sub
    XlgAsk job, Array(methodName, chosen), message, madeFile
    ShowFile madeFile, message
End Sub

Private Sub RunSchedule(ByRef message As String)
    Dim chosen As Variant
    Dim madeFile As String
    Dim book As Workbook

    chosen = Application.GetOpenFilename("Schedules,*.xlsx;*.xlsm;*.xls;*.ods;*.csv;*.tsv;*.txt", 1, "Choose a saved schedule")
    If VarType(chosen) = vbBoolean Then Exit Sub
    ' By its name alone, because a synced workbook gives its path as a web address.
    For Each book In Workbooks
        If Not book.Saved And LCase$(Right$(Replace(chosen, "/", "\"), Len(book.Name) + 1)) = "\" & LCase$(book.Name) Then
            Err.Raise 1002, "xlgirder", book.Name & " has changes that would not be checked. Save it first."
        End If
    Next book
    Application.StatusBar = "xlgirder is checking the schedule and making its calc sheets..."
    XlgAsk "run_schedule", WithOpenNames(Array(chosen)), message, madeFile
    ShowFile madeFile, message
End Sub

Private Sub CheckGirder(ByRef message As String)
    Dim book As Workbook
    Dim copyPath As String
    Dim madeFile As String

    Set book = CurrentBook()
    If book.Path = "" Then Err.Raise 1002, "xlgirder", "Save this workbook first."
    Application.StatusBar = "xlgirder is checking the girder..."
    XlgAsk "scratch_name", Array(book.Name), message, copyPath
    Application.Calculate
    book.SaveCopyAs copyPath
    XlgAsk "check_girder", WithOpenNames(Array(copyPath, book.FullName)), message, madeFile
    ShowFile madeFile, message
End Sub

Private Sub ExplainCell(ByRef message As String)
    ' ActiveCell fails where the window shows no worksheet.
    If TypeName(ActiveSheet) <> "Worksheet" Then Err.Raise 1002, "xlgirder", "Select a cell first."
    XlgListen XlgBlock(ActiveCell), message
    If message <> "" Then Exit Sub
    If XlgUsesAddin(ActiveCell.Formula) And IsError(ActiveCell.Value2) Then
        message = "Excel did not call the add-in. Check the number of arguments, then press Repair links."
    Else
        message = "This cell calls no xlgirder function. If its value comes from another cell, select that one."
    End If
End Sub

Private Sub FreezeCopy(ByRef message As String)
    Dim book As Workbook
    Dim chosen As Variant
    Dim madeFile As String
    Dim ending As String
    Dim dot As Long

    Set book = CurrentBook()
    dot = InStrRev(book.Name, ".")
    If dot = 0 Then Err.Raise 1002, "xlgirder", "Save this workbook first."
    ending = Mid$(book.Name, dot)
    chosen = Application.GetSaveAsFilename(Left$(book.Name, dot - 1) & " (values)" & ending, "Workbook,*" & ending)
    If VarType(chosen) = vbBoolean Then Exit Sub
    XlgAsk "unused_name", Array(chosen, ending), message, madeFile
    XlgFreeze book, madeFile, message
End Sub

Private Sub SelfTest(ByRef message As String)
    Dim book As Workbook
    Dim madeFile As String

    XlgAsk "self_test", Array(), message, madeFile
    Set book = Workbooks.Open(madeFile)
    XlgRepair book, message
    With book.Names("out_verdict").RefersToRange
        .Calculate
        message = CStr(.Value2)
    End With
    If XlgHelpFailure <> "" Then message = message & vbLf & "Insert Function has no help for the functions: " & XlgHelpFailure
    book.Saved = True
End Sub
