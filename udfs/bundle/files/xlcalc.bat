@"%~dp0..\python.exe" -I -m xlcalc %*
