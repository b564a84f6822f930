@echo off
rem Runs the pipeline command with the Java of JAVA_HOME or the PATH, and the options in JAVA_OPTS.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" %JAVA_OPTS% -jar "%~dp0..\pipeline.jar" %*
exit /b %ERRORLEVEL%
