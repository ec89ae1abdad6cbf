@echo off
rem Double-click this file to start lotqc. The first time, it installs lotqc from this folder.
rem To install a newer version, delete the folder %LOCALAPPDATA%\lotqc first. Your own files are not in it.
setlocal
set "PROGRAM=%LOCALAPPDATA%\lotqc"
set "WORK=%USERPROFILE%\lotqc"
if exist "%PROGRAM%\Scripts\qc.exe" goto serve

echo Dang cai dat lotqc... / Installing lotqc...
py -3 -m venv "%PROGRAM%" || goto failed
"%PROGRAM%\Scripts\python.exe" -m pip install "%~dp0." || goto failed

:serve
if not exist "%WORK%" mkdir "%WORK%"
cd /d "%WORK%"
"%PROGRAM%\Scripts\qc.exe" serve %*
if errorlevel 1 pause
exit /b

:failed
echo Khong cai duoc. Can Python 3.11 tro len (python.org) va ket noi internet.
echo lotqc could not be installed. It needs Python 3.11 or later (python.org), and the internet.
pause
exit /b 2
