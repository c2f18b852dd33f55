@echo off
chcp 932 >nul
if not exist "%~dp0python\python.exe" goto zipped
"%~dp0python\python.exe" -I -B -m udfs.bundle.setup install
set xlcalc_status=%errorlevel%
goto end
:zipped
echo ZIP を右クリックして「すべて展開」を選び、展開したフォルダーの install.bat を実行してください。
set xlcalc_status=2
:end
pause
exit /b %xlcalc_status%
