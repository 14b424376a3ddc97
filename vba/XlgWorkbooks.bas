Attribute VB_Name = "XlgWorkbooks"
' Repairing and freezing the formulas that call the add-in.
Option Explicit
Option Private Module

' The longest formula that Range.FormulaArray accepts.
Private Const LONGEST_ARRAY_FORMULA As Long = 255
Private Const MOST_LISTED As Long = 10

Private knownNames As Variant

Public Function XlgUsesAddin(ByVal formulaText As String) As Boolean
    Dim known As Variant

    If IsEmpty(knownNames) Then knownNames = XlgFunctionNames()
    ' After a dot, a name is one of the XG. LAMBDAs, unless the dot follows the add-in's own module.
    formulaText = Replace(UCase$(formulaText), "XLGFUNCTIONS.", "")
    For Each known In knownNames
        If InStr(formulaText, known) > 0 Then
            If formulaText Like "*[!A-Z0-9_.]" & known & "(*" Then XlgUsesAddin = True
        End If
    Next known
End Function

' All the cells that one formula fills.
Public Function XlgBlock(ByVal cell As Object) As Range
    If Spills(cell) Then
        Set XlgBlock = cell.SpillParent.SpillingToRange
    ElseIf cell.HasArray Then
        Set XlgBlock = cell.CurrentArray
    Else
        Set XlgBlock = cell
    End If
End Function

' Whether a cell is part of a spill. It is an Object, because Excel 2019 has no HasSpill and would not compile it.
Private Function Spills(ByVal cell As Object) As Boolean
    On Error GoTo never
    Spills = cell.HasSpill
never:
    Err.Clear
End Function

' Every cell of a workbook that has a formula.
' SpecialCells would be faster, but fails on a protected sheet just as it does on one with no formulas.
Private Function FormulaCells(ByVal book As Workbook) As Collection
    Dim found As New Collection
    Dim page As Worksheet
    Dim cell As Range

    For Each page In book.Worksheets
        For Each cell In page.UsedRange.Cells
            If cell.HasFormula Then found.Add cell
        Next cell
    Next page
    Set FormulaCells = found
End Function

' Points a workbook's formulas at this copy of the add-in.
' Excel saves each call with the path that the add-in had on the author's computer.
Public Sub XlgRepair(ByVal book As Workbook, ByRef message As String)
    Dim links As Variant
    Dim oneLink As Variant
    Dim cell As Range
    Dim moved As Long
    Dim calls As New Collection
    Dim tooLong As New Collection
    Dim calculationMode As Long
    Dim entered As Long
    Dim refused As Long
    Dim remaining As Long

    links = book.LinkSources(xlExcelLinks)
    If IsArray(links) Then
        For Each oneLink In links
            If LCase$("\" & oneLink) Like "*[\/]xlgirder.xlam" And LCase$(oneLink) <> LCase$(ThisWorkbook.FullName) Then
                book.ChangeLink oneLink, ThisWorkbook.FullName, xlLinkTypeExcelLinks
                moved = moved + 1
            End If
        Next oneLink
    End If
    For Each cell In FormulaCells(book)
        If cell.Worksheet.ProtectContents And cell.FormulaHidden Then
            refused = refused + 1
        ElseIf XlgUsesAddin(cell.Formula) And StartsItsFormula(cell) Then
            calls.Add cell
        End If
    Next cell
    ' Every call is entered again, because one inside IFERROR does not show that Excel has lost it.
    ' No error may leave this loop, or the workbook would stay in manual calculation and show old results.
    calculationMode = Application.Calculation
    Application.Calculation = xlCalculationManual
    For Each cell In calls
        If EnterAgain(cell) Then
            entered = entered + 1
        ElseIf cell.HasArray And Len(cell.Formula) > LONGEST_ARRAY_FORMULA Then
            tooLong.Add cell
        Else
            refused = refused + 1
        End If
    Next cell
    Application.Calculation = calculationMode
    Application.Calculate
    For Each cell In calls
        If IsUnknownName(cell) Then remaining = remaining + 1
    Next cell
    message = "Links repaired: " & moved & vbLf & "Formulas entered again: " & entered
    If refused > 0 Then
        message = message & vbLf & "Could not be entered again: " & refused & ". If their sheet is protected, unprotect it."
    End If
    If tooLong.Count > 0 Then
        message = message & vbLf & "Array formulas too long for a macro to enter: " & tooLong.Count & _
            ". Select each, press F2, then Ctrl+Shift+Enter:" & PlacesOf(tooLong)
    End If
    If remaining > 0 Then message = message & vbLf & "Still #NAME?: " & remaining & ". Check their spelling."
End Sub

' Whether a cell is the first, or the only one, that its formula fills.
Private Function StartsItsFormula(ByVal cell As Range) As Boolean
    StartsItsFormula = True
    If cell.HasArray Then StartsItsFormula = (cell.Address = cell.CurrentArray.Cells(1, 1).Address)
End Function

' The sheet and address of the first few cells, each after a space.
Private Function PlacesOf(ByVal found As Collection) As String
    Dim i As Long

    For i = 1 To found.Count
        If i > MOST_LISTED Then Exit For
        PlacesOf = PlacesOf & " " & found(i).Worksheet.Name & "!" & found(i).Address(False, False)
    Next i
End Function

Private Function IsUnknownName(ByVal cell As Range) As Boolean
    If Not IsError(cell.Value2) Then Exit Function
    IsUnknownName = (CStr(cell.Value2) = CStr(CVErr(xlErrName)))
End Function

Private Function EnterAgain(ByVal cell As Object) As Boolean
    On Error Resume Next
    If cell.HasArray Then
        cell.CurrentArray.FormulaArray = cell.FormulaArray
    Else
        cell.Formula2 = cell.Formula2
        If Err.Number = 438 Then
            Err.Clear
            cell.Formula = cell.Formula
        End If
    End If
    EnterAgain = (Err.Number = 0)
End Function

' Saves a copy in which the add-in's results are values. The workbook itself is not changed.
Public Sub XlgFreeze(ByVal book As Workbook, ByVal copyPath As String, ByRef message As String)
    Dim frozen As Workbook
    Dim calculationMode As Long
    Dim eventsWereOn As Boolean
    Dim reason As String

    calculationMode = Application.Calculation
    eventsWereOn = Application.EnableEvents
    Application.Calculate
    book.SaveCopyAs copyPath
    On Error GoTo failed
    Application.EnableEvents = False
    Application.Calculation = xlCalculationManual
    Set frozen = Workbooks.Open(copyPath, 0)
    FreezeCells book, frozen, message
    Application.Calculation = calculationMode
    frozen.Save
    Application.EnableEvents = eventsWereOn
    message = "Saved " & copyPath & vbLf & message
    Exit Sub
failed:
    reason = Err.Description
    Application.Calculation = calculationMode
    Discard frozen, copyPath
    Application.EnableEvents = eventsWereOn
    Err.Raise 1003, "xlgirder", "No copy was made. " & reason
End Sub

' A copy that is only partly frozen must not be left where it could be issued.
Private Sub Discard(ByVal frozen As Workbook, ByVal copyPath As String)
    On Error Resume Next
    frozen.Close False
    Kill copyPath
End Sub

Private Sub FreezeCells(ByVal book As Workbook, ByVal frozen As Workbook, ByRef message As String)
    Dim formulas As Collection
    Dim cell As Range
    Dim definedName As Variant
    Dim valueCount As Long
    Dim errorCount As Long

    Set formulas = FormulaCells(book)
    For Each cell In formulas
        If XlgUsesAddin(cell.Formula) Then FreezeBlock cell, frozen, valueCount, errorCount
    Next cell
    ' A formula that reads a frozen spill, as A1#, has lost its source. Each is frozen as it is found.
    Application.Calculate
    For Each cell In formulas
        If Differs(cell, Twin(cell, frozen)) Then
            FreezeBlock cell, frozen, valueCount, errorCount
            Application.Calculate
        End If
    Next cell
    message = "Cells frozen to values: " & valueCount
    If errorCount > 0 Then message = message & vbLf & "Of these, " & errorCount & " hold an error. Check them."
    For Each definedName In book.Names
        If XlgUsesAddin(definedName.RefersTo) Then
            message = message & vbLf & "The name " & definedName.Name & " still needs the add-in."
        End If
    Next definedName
End Sub

' The cells at the same address in the frozen copy.
Private Function Twin(ByVal cell As Range, ByVal frozen As Workbook) As Range
    Set Twin = frozen.Worksheets(cell.Worksheet.Name).Range(cell.Address)
End Function

Private Function Differs(ByVal cell As Range, ByVal other As Range) As Boolean
    Differs = TypeName(cell.Value2) <> TypeName(other.Value2) Or CStr(cell.Value2) <> CStr(other.Value2)
End Function

Private Sub FreezeBlock(ByVal cell As Range, ByVal frozen As Workbook, ByRef valueCount As Long, ByRef errorCount As Long)
    Dim block As Range
    Dim part As Range
    Dim held As Variant

    If Not Twin(cell, frozen).HasFormula Then Exit Sub
    If cell.Worksheet.ProtectContents Then Err.Raise 1003, "xlgirder", "Unprotect the sheet " & cell.Worksheet.Name & " first."
    Set block = XlgBlock(cell)
    If cell.HasArray Then Twin(block, frozen).ClearContents
    ' Cell by cell, because a block is misplaced when rows are filtered out.
    For Each part In block.Cells
        held = part.Value2
        If IsError(held) Then errorCount = errorCount + 1
        If VarType(held) = vbString Then held = "'" & held
        Twin(part, frozen).Value2 = held
        valueCount = valueCount + 1
    Next part
End Sub
