' Shared by the generated wrappers and macros. ASCII only: Japanese is filled in as hexadecimal.
Private XlcalcTrialFolder As String
Private XlcalcHelpFault As String

Private Function XlcalcText(ByVal hexadecimal As String) As String
    Dim position As Long
    For position = 1 To Len(hexadecimal) Step 4
        XlcalcText = XlcalcText & ChrW(CLng("&H" & Mid$(hexadecimal, position, 4)))
    Next position
End Function

' Values cross to Python with the call. For a Range, Python would come back to Excel several times.
Private Function XlcalcCells(Optional given As Variant) As Variant
    If IsMissing(given) Then
        XlcalcCells = Empty
    ElseIf Not IsObject(given) Then
        XlcalcCells = given
    ElseIf given.Areas.Count > 1 Then
        XlcalcCells = "#REF!"
    Else
        XlcalcCells = given.Value2
    End If
End Function

Private Function XlcalcChecked(ByVal answer As Variant) As Variant
    XlcalcChecked = answer
    If VarType(answer) = vbString Then
        If Left$(answer, Len("{{failed}}")) = "{{failed}}" Then
            XlcalcChecked = XlcalcFailure(Mid$(answer, Len("{{failed}}") + 1))
        End If
    End If
End Function

' A real error value, so that nothing can be computed from it. Python keeps the cause, where every workbook's button finds it.
Private Function XlcalcFailure(ByVal cause As String) As Variant
    Dim place As String
    XlcalcFailure = CVErr(2015)
    On Error Resume Next
    place = Application.Caller.Cells(1, 1).Address(External:=True)
    XlcalcServer().KeepCause place, cause
End Function

Sub XlcalcWhy()
    Dim place As String, detail As String
    On Error Resume Next
    If IsError(ActiveCell.Value) Then
        place = ActiveCell.Address(External:=True)
        If ActiveCell.HasArray Then place = ActiveCell.CurrentArray.Cells(1, 1).Address(External:=True)
    End If
    On Error GoTo broken
    If XlcalcReady() Then XlcalcSay XlcalcServer().Cause(place), vbInformation
    Exit Sub
broken:
    detail = Right$(Err.Description, 600)
    XlcalcSay {{broken}} & vbLf & detail, vbExclamation
End Sub

' Alerts are off because Excel would keep asking whether to wait for a long calculation.
Private Sub XlcalcPress(ByVal button As String)
    Dim alerts As Boolean, detail As String
    If Not XlcalcReady() Then Exit Sub
    If ActiveWorkbook Is Nothing Then Workbooks.Add
    alerts = Application.DisplayAlerts
    On Error GoTo broken
    Application.DisplayAlerts = False
    XlcalcServer().Press button, ActiveWorkbook, XlcalcTrialFolder
    Application.DisplayAlerts = alerts
    Exit Sub
broken:
    detail = Right$(Err.Description, 600)
    Application.DisplayAlerts = alerts
    Application.StatusBar = False
    XlcalcSay {{broken}} & vbLf & detail, vbExclamation
End Sub

Private Function XlcalcReady() As Boolean
    #If Mac Then
        XlcalcSay {{mac}}, vbExclamation
    #Else
        XlcalcReady = (XlcalcInterpreter() <> "")
        If Not XlcalcReady Then XlcalcSay {{not_installed}}, vbExclamation
    #End If
End Function

Private Sub XlcalcSay(ByVal message As String, ByVal icon As Long)
    If XlcalcTrialFolder = "" Then MsgBox message, icon, "xlcalc"
End Sub

' For the self-test: buttons then show no dialog, and write to this folder.
Sub XlcalcUnattended(ByVal folder As String)
    XlcalcTrialFolder = folder
End Sub

' For the self-test: why the functions' help could not be registered, or "".
Private Function XlcalcHelpState() As String
    XlcalcHelpState = XlcalcHelpFault
End Function

' MacroOptions refuses while its workbook is hidden, as an add-in is, and may also need a workbook in view.
Sub Auto_Open()
    Dim wasAddin As Boolean, wasSaved As Boolean, spare As Workbook
    On Error Resume Next
    wasAddin = ThisWorkbook.IsAddin
    wasSaved = ThisWorkbook.Saved
    Application.ScreenUpdating = False
    If wasAddin Then
        ThisWorkbook.IsAddin = False
        ThisWorkbook.Windows(1).Visible = True
    End If
    XlcalcDescribeAll
    If XlcalcHelpFault <> "" And wasAddin Then
        Set spare = Workbooks.Add
        XlcalcDescribeAll
        spare.Close False
    End If
    If wasAddin Then ThisWorkbook.IsAddin = True
    ThisWorkbook.Saved = wasSaved
    Application.ScreenUpdating = True
End Sub
