@echo off
chcp 932 >nul
set "xlcalc_home=%LOCALAPPDATA%\Programs\xlcalc"
if not exist "%xlcalc_home%\python\manifest.json" goto absent
cd /d "%SystemRoot%"
"%xlcalc_home%\python\python.exe" -I -B -m udfs.bundle.setup remove
if errorlevel 1 goto failed
rem One line, since this file may be among those deleted.
rmdir /s /q "%xlcalc_home%" & echo xlcalc を削除しました。 & pause & exit 0
:absent
echo xlcalc はインストールされていません。
pause
exit /b 0
:failed
pause
exit /b 2
