' Shared by the generated wrappers and macros. ASCII only: Japanese is filled in as hexadecimal.
Private XlcalcCauses As Collection

Private Function XlcalcText(ByVal hexadecimal As String) As String
    Dim position As Long
    For position = 1 To Len(hexadecimal) Step 4
        XlcalcText = XlcalcText & ChrW(CLng("&H" & Mid$(hexadecimal, position, 4)))
    Next position
End Function

Private Function XlcalcChecked(ByVal answer As Variant) As Variant
    XlcalcChecked = answer
    If VarType(answer) = vbString Then
        If Left$(answer, Len("{{failed}}")) = "{{failed}}" Then
            XlcalcChecked = XlcalcFailure(Mid$(answer, Len("{{failed}}") + 1))
        End If
    End If
End Function

' A real error value, so that nothing can be computed from it. The cause is kept by cell.
Private Function XlcalcFailure(ByVal cause As String) As Variant
    Dim place As String
    XlcalcFailure = CVErr(2015)
    On Error Resume Next
    If XlcalcCauses Is Nothing Then Set XlcalcCauses = New Collection
    XlcalcCauses.Remove "latest"
    XlcalcCauses.Add cause, "latest"
    place = Application.Caller.Cells(1, 1).Address(External:=True)
    XlcalcCauses.Remove place
    XlcalcCauses.Add cause, place
End Function

Private Function XlcalcBroken(ByVal detail As String) As Variant
    XlcalcBroken = XlcalcFailure({{broken}} & vbLf & Right$(detail, 600))
End Function

Sub XlcalcWhy()
    Dim cause As String
    On Error Resume Next
    cause = {{no_cause}}
    cause = {{latest}} & vbLf & XlcalcCauses("latest")
    If IsError(ActiveCell.Value) Then cause = XlcalcCauses(ActiveCell.Address(External:=True))
    MsgBox cause, vbInformation, "xlcalc"
End Sub

Private Function XlcalcReady() As Boolean
    #If Mac Then
        MsgBox {{mac}}, vbExclamation, "xlcalc"
    #Else
        If ActiveWorkbook Is Nothing Then Workbooks.Add
        XlcalcReady = FileExists(GetConfig("INTERPRETER_WIN"))
        If Not XlcalcReady Then MsgBox {{not_installed}}, vbExclamation, "xlcalc"
    #End If
End Function

' MacroOptions refuses a hidden workbook, which an add-in is.
Sub Auto_Open()
    Dim wasAddin As Boolean, wasSaved As Boolean
    On Error Resume Next
    wasAddin = ThisWorkbook.IsAddin
    wasSaved = ThisWorkbook.Saved
    Application.ScreenUpdating = False
    If wasAddin Then ThisWorkbook.IsAddin = False
    XlcalcDescribeAll
    If wasAddin Then ThisWorkbook.IsAddin = True
    ThisWorkbook.Saved = wasSaved
    Application.ScreenUpdating = True
End Sub
