' Made by xlcalc; `xlcalc addin install` replaces it.
' With VBA support a reference arrives as a range. Without it an empty cell would arrive as 0.
Option VBASupport 1

Global XlcalcCause As String
Global XlcalcPythonIsOwn As Boolean

Function XlcalcCell(Optional given)
    If IsMissing(given) Then
        XlcalcCell = ""
    ElseIf TypeName(given) = "Range" Then
        Set XlcalcCell = XlcalcCellsOf(given)
    Else
        XlcalcCell = given
    End If
End Function

' Apart, because Basic takes any variable that is followed by a dot for an object, and would then refuse a number.
Function XlcalcCellsOf(reference)
    Set XlcalcCellsOf = reference.CellRange
End Function

Function XlcalcCall(functionName, given)
    Dim request(1) As New com.sun.star.beans.NamedValue
    Dim reply
    On Error GoTo broken
    If Not XlcalcPythonIsOwn Then XlcalcPythonIsOwn = Not XlcalcForeignPython()
    If Not XlcalcPythonIsOwn Then
        XlcalcCall = XlcalcFailure("Python の仮想環境を有効にしていない端末か、メニューから LibreOffice を起動してください")
        Exit Function
    End If
    request(0).Name = "function"
    request(0).Value = functionName
    request(1).Name = "cells"
    request(1).Value = given
    ' A new object each time: reading a range may compute its cells, and so come here again.
    reply = CreateUnoService("{{service}}").execute(request)
    If reply(0) <> "" Then
        XlcalcCall = XlcalcFailure(reply(0))
    Else
        XlcalcCall = reply(1)
    End If
    Exit Function
broken:
    XlcalcCall = XlcalcFailure("拡張機能を呼び出せません。xlcalc addin doctor を実行してください")
End Function

' On Linux, LibreOffice's Python takes its library from the first python3 on the PATH, and crashes on a foreign one.
Function XlcalcForeignPython() As Boolean
    Dim folder
    XlcalcForeignPython = False
    If GetGuiType() <> 4 Or FileExists("/Applications") Then Exit Function
    For Each folder In Split(Environ("PATH"), ":")
        If FileExists(folder & "/python3") Then
            XlcalcForeignPython = FileExists(folder & "/../pyvenv.cfg") Or FileExists(folder & "/../conda-meta")
            Exit Function
        End If
    Next folder
End Function

' Calc shows CVErr as text, which a comparison would pass. It answers three dimensions with a real #VALUE!.
Function XlcalcFailure(cause)
    Dim unshowable(0, 0, 0)
    XlcalcCause = cause
    XlcalcFailure = unshowable
End Function

Sub XlcalcWhy()
    MsgBox IIf(XlcalcCause = "", "GEO_ 関数のエラーは記録されていません。", XlcalcCause), 64, "最後に起きた GEO_ 関数のエラー"
End Sub

' The installer's errands, run with no window. The outcome goes to a file.
Sub XlcalcErrand()
    Dim manager, extension, outcome As String, channel As Integer
    Dim request(0) As New com.sun.star.beans.NamedValue
    On Error GoTo failed
    If Environ("XLCALC_ERRAND") = "edit" Then
        request(0).Name = "edits"
        request(0).Value = Environ("XLCALC_SUBJECT")
        CreateUnoService("{{service}}").execute(request)
    Else
        manager = GetDefaultContext().getValueByName("/singletons/com.sun.star.deployment.ExtensionManager")
        For Each extension In manager.getDeployedExtensions("user", Nothing, Nothing)
            If extension.getIdentifier().Value = "{{identifier}}" Then
                manager.removeExtension("{{identifier}}", extension.getName(), "user", Nothing, XlcalcApproval())
            End If
        Next extension
        If Environ("XLCALC_ERRAND") = "add" Then
            manager.addExtension(Environ("XLCALC_SUBJECT"), Array(), "user", Nothing, XlcalcApproval())
        End If
    End If
    outcome = "done"
    GoTo finish
failed:
    outcome = Error$ & " (line " & Erl & ")"
finish:
    channel = FreeFile
    Open Environ("XLCALC_OUTCOME") For Output As #channel
    Print #channel, outcome
    Close #channel
    StarDesktop.terminate()
End Sub

' Running `xlcalc addin install` is the user's answer to "install this extension?".
Function XlcalcApproval()
    Set XlcalcApproval = CreateUnoListener("XlcalcAsked_", "com.sun.star.ucb.XCommandEnvironment")
End Function

Function XlcalcAsked_getInteractionHandler()
    Set XlcalcAsked_getInteractionHandler = CreateUnoListener("XlcalcAsked_", "com.sun.star.task.XInteractionHandler")
End Function

Function XlcalcAsked_getProgressHandler()
    Set XlcalcAsked_getProgressHandler = Nothing
End Function

Sub XlcalcAsked_handle(question)
    Dim choice
    For Each choice In question.getContinuations()
        If HasUnoInterfaces(choice, "com.sun.star.task.XInteractionApprove") Then choice.select()
    Next choice
End Sub
