@echo off
rem Runs Nameplate with the Java in the folder jre beside bin, else JAVA_HOME's, else the PATH's.
setlocal
set "NAMEPLATE_JAVA=java.exe"
if defined JAVA_HOME set "NAMEPLATE_JAVA=%JAVA_HOME:"=%\bin\java.exe"
if exist "%~dp0..\jre\bin\java.exe" set "NAMEPLATE_JAVA=%~dp0..\jre\bin\java.exe"
if exist "%NAMEPLATE_JAVA%" goto run
where /q java.exe
if errorlevel 1 goto missing
set "NAMEPLATE_JAVA=java.exe"

:run
"%NAMEPLATE_JAVA%" %JAVA_OPTS% -cp "%~dp0..\lib\*" io.nameplate.server.cli.Main %*
exit /b %ERRORLEVEL%

:missing
echo nameplate: Java 17 or later is needed, and "%NAMEPLATE_JAVA%" was not found 1>&2
exit /b 1
