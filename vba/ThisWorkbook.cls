' Excel accepts help for functions only while a workbook is showing, and at start-up none is.
Option Explicit

Private Const MOST_TRIES As Long = 3

Private WithEvents host As Application
Private tries As Long

Private Sub Workbook_Open()
    Set host = Application
    RegisterHelp
End Sub

Private Sub host_WorkbookActivate(ByVal Wb As Workbook)
    RegisterHelp
End Sub

Private Sub RegisterHelp()
    If Application.ActiveWorkbook Is Nothing Then Exit Sub
    tries = tries + 1
    Describe
    If XlgHelpFailure <> "" Then DescribeWhileShowing
    If XlgHelpFailure = "" Or tries >= MOST_TRIES Then Set host = Nothing
    ThisWorkbook.Saved = True
End Sub

Private Sub Describe()
    On Error GoTo failed
    XlgDescribeFunctions
    XlgHelpFailure = ""
    Exit Sub
failed:
    XlgHelpFailure = Err.Description
End Sub

' Excel is reported to say "Cannot edit a macro on a hidden workbook" for as long as the workbook is an add-in.
Private Sub DescribeWhileShowing()
    Dim active As Workbook
    Dim eventsWereOn As Boolean
    Dim wasUpdating As Boolean

    On Error Resume Next
    Set active = Application.ActiveWorkbook
    eventsWereOn = Application.EnableEvents
    wasUpdating = Application.ScreenUpdating
    Application.EnableEvents = False
    Application.ScreenUpdating = False
    ThisWorkbook.IsAddin = False
    Describe
    ThisWorkbook.IsAddin = True
    active.Activate
    Application.ScreenUpdating = wasUpdating
    Application.EnableEvents = eventsWereOn
End Sub
