@echo off
chcp 932 >nul
echo 画面に出ない Excel を別に起動して、計算例とボタンを試します。数分かかります。
"%~dp0..\python.exe" -I -m xlcalc addin selftest
set xlcalc_status=%errorlevel%
pause
exit /b %xlcalc_status%
