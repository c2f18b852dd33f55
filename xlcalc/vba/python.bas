' Starts the user's Python through xlwings' DLL. Nothing here reads a workbook, its folder or its name:
' a workbook must not choose the program that runs, and one command means one process for all workbooks.
Option Explicit
Option Private Module

#If Mac Then
#ElseIf Win64 Then
Private Const XlcalcLibrary As String = "xlwings64-{{version}}.dll"
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-{{version}}.dll" (ByRef result As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
Private Declare PtrSafe Function LoadLibraryA Lib "kernel32" (ByVal file As String) As LongPtr
#Else
Private Const XlcalcLibrary As String = "xlwings32-{{version}}.dll"
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-{{version}}.dll" (ByRef result As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
Private Declare PtrSafe Function LoadLibraryA Lib "kernel32" (ByVal file As String) As LongPtr
#End If

Private XlcalcLoaded As String

' The DLL keeps one process for each command, and starts it again if it has died.
Public Function XlcalcServer() As Object
    #If Mac Then
        Err.Raise 1000, "xlcalc", "Excel for Mac"
    #Else
        Dim answer As Variant
        If XlcalcLoaded = "" Then XlcalcLoaded = XlcalcLoad(XlcalcInterpreter())
        If XLPyDLLActivateAuto(answer, """" & XlcalcLoaded & """ {{arguments}}", 1) <> 0 Then
            Err.Raise 1000, "xlcalc", CStr(answer)
        End If
        Set XlcalcServer = answer
    #End If
End Function

' From the user's own settings alone. Blank unless it is a whole path: Windows would look for any other beside the workbook.
Public Function XlcalcInterpreter() As String
    Dim channel As Integer, key As String, setting As String
    On Error GoTo unreadable
    channel = FreeFile
    Open Environ("USERPROFILE") & "\{{settings}}" For Input As #channel
    Do While Not EOF(channel)
        Input #channel, key, setting
        If UCase$(key) = "{{interpreter}}" Then
            If Mid$(setting, 2, 2) = ":\" Or Left$(setting, 2) = "\\" Then XlcalcInterpreter = setting
            Exit Do
        End If
    Loop
unreadable:
    Close #channel
End Function

#If Mac Then
#Else
' The DLL is beside the interpreter, or one folder up in a virtual environment. Once it is loaded, Declare does not search for it.
Private Function XlcalcLoad(ByVal python As String) As String
    Dim folder As String, level As Long
    If python = "" Then Err.Raise 1000, "xlcalc", "{{interpreter}} is not set"
    folder = python
    For level = 1 To 2
        If InStrRev(folder, "\") < 3 Then Exit For
        folder = Left$(folder, InStrRev(folder, "\") - 1)
        If LoadLibraryA(folder & "\" & XlcalcLibrary) <> 0 Then
            XlcalcLoad = python
            Exit Function
        End If
    Next level
    Err.Raise 1000, "xlcalc", XlcalcLibrary & " is not beside " & python
End Function
#End If
