; Installs for one user, with no administrator rights. Needs -DVERSION, -DSOURCE, -DICON and -DOUTPUT.
Unicode true
RequestExecutionLevel user
SetCompressor lzma
Name "rtpdesk ${VERSION}"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\rtpdesk"

!include MUI2.nsh
!define MUI_ICON "${ICON}"
!define MUI_FINISHPAGE_RUN "$INSTDIR\rtpdesk-window.exe"
!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\rtpdesk"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

Section
    RMDir /r "$INSTDIR\_internal"
    SetOutPath "$INSTDIR"
    File /r "${SOURCE}"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    CreateShortcut "$SMPROGRAMS\rtpdesk.lnk" "$INSTDIR\rtpdesk-window.exe"
    WriteRegStr HKCU "Software\Classes\.rtpdesk" "" "rtpdesk.project"
    WriteRegStr HKCU "Software\Classes\rtpdesk.project" "" "rtpdesk project"
    WriteRegStr HKCU "Software\Classes\rtpdesk.project\DefaultIcon" "" "$INSTDIR\rtpdesk-window.exe,0"
    WriteRegStr HKCU "Software\Classes\rtpdesk.project\shell\open\command" "" '"$INSTDIR\rtpdesk-window.exe" "%1"'
    WriteRegStr HKCU "${UNINSTALL}" DisplayName "rtpdesk"
    WriteRegStr HKCU "${UNINSTALL}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${UNINSTALL}" DisplayIcon "$INSTDIR\rtpdesk-window.exe"
    WriteRegStr HKCU "${UNINSTALL}" UninstallString '"$INSTDIR\uninstall.exe"'
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
SectionEnd

; It removes only what was installed, so a project saved beside the program survives.
Section Uninstall
    RMDir /r "$INSTDIR\_internal"
    Delete "$INSTDIR\rtpdesk.exe"
    Delete "$INSTDIR\rtpdesk-window.exe"
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR"
    Delete "$SMPROGRAMS\rtpdesk.lnk"
    DeleteRegKey HKCU "Software\Classes\.rtpdesk"
    DeleteRegKey HKCU "Software\Classes\rtpdesk.project"
    DeleteRegKey HKCU "${UNINSTALL}"
SectionEnd
