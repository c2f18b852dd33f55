@echo off
chcp 932 >nul
set "PATH=%~dp0;%PATH%"
echo この画面で xlcalc のコマンドを使えます。一覧は xlcalc --help で表示します。
"%ComSpec%" /k
