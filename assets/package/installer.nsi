; Installs for one person, so it needs no administrator. `scripts/package windows` defines VERSION, FILES and OUTPUT.
Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma

!include LogicLib.nsh
!include MUI2.nsh
!include WinMessages.nsh
!include WordFunc.nsh

!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Postil"
!define CLASSES "Software\Classes"
!define WEBVIEW2 "Microsoft\EdgeUpdate\Clients\{F3017226-FE2A-4295-8BDF-00C3A9A7E4C5}"

Name Postil
OutFile "${OUTPUT}"
; Not $LOCALAPPDATA\Postil, which is where people's work is.
InstallDir "$LOCALAPPDATA\Programs\Postil"
InstallDirRegKey HKCU "${UNINSTALL_KEY}" InstallLocation

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName Postil
VIAddVersionKey FileDescription "Postil's installer"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "The Postil authors"

!define MUI_ICON "../icons/icon.ico"
!define MUI_UNICON "../icons/icon.ico"
!define MUI_FINISHPAGE_RUN "$INSTDIR\postil.exe"
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE French
!insertmacro MUI_LANGUAGE German
!insertmacro MUI_LANGUAGE Spanish

LangString IS_RUNNING ${LANG_ENGLISH} "Postil is running. Close it, and try again."
LangString IS_RUNNING ${LANG_FRENCH} "Postil est en cours d’exécution. Fermez-le, puis réessayez."
LangString IS_RUNNING ${LANG_GERMAN} "Postil läuft noch. Schließen Sie es und versuchen Sie es erneut."
LangString IS_RUNNING ${LANG_SPANISH} "Postil está en ejecución. Ciérrelo y vuelva a intentarlo."
LangString NO_WEBVIEW2 ${LANG_ENGLISH} "Postil's window needs Microsoft's WebView2 Runtime, which this computer lacks. It is free, at:"
LangString NO_WEBVIEW2 ${LANG_FRENCH} "La fenêtre de Postil a besoin de WebView2 Runtime de Microsoft, absent de cet ordinateur. Il est gratuit :"
LangString NO_WEBVIEW2 ${LANG_GERMAN} "Das Fenster von Postil braucht Microsofts WebView2 Runtime, die auf diesem Computer fehlt. Sie ist kostenlos:"
LangString NO_WEBVIEW2 ${LANG_SPANISH} "La ventana de Postil necesita WebView2 Runtime de Microsoft, que falta en este equipo. Es gratuito:"

; A program that is running cannot be opened for writing.
!macro WAIT_UNTIL_CLOSED
  ${DoWhile} ${FileExists} "$INSTDIR\postil.exe"
    ClearErrors
    FileOpen $0 "$INSTDIR\postil.exe" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(IS_RUNNING)" /SD IDCANCEL IDRETRY +2
    Abort
  ${Loop}
!macroend

; SIGN is + or -. NSIS reads a value that is too long for it as empty, and such a PATH must be left alone.
!macro CHANGE_PATH SIGN
  StrCpy $1 0
  ${Do}
    EnumRegValue $2 HKCU Environment $1
    IntOp $1 $1 + 1
    ${IfThen} $2 == "Path" ${|} ${Break} ${|}
  ${LoopUntil} $2 == ""
  ClearErrors
  ReadRegStr $0 HKCU Environment Path
  ${If} ${Errors}
  ${AndIf} $2 == "Path"
    StrCpy $3 ${NSIS_MAX_STRLEN}
  ${Else}
    StrLen $3 "$0;$INSTDIR;"
  ${EndIf}
  IntOp $3 $3 + 2
  ${If} $3 < ${NSIS_MAX_STRLEN}
    ${WordAdd} "$0" ";" "${SIGN}$INSTDIR" $0
    WriteRegExpandStr HKCU Environment Path "$0"
    SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=2000
  ${EndIf}
!macroend

!macro REFRESH_ICONS
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Section
  !insertmacro WAIT_UNTIL_CLOSED
  SetOutPath "$INSTDIR"
  File /r "${FILES}/*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\Postil.lnk" "$INSTDIR\postil.exe"

  WriteRegStr HKCU "${CLASSES}\.postil" "" Postil.Project
  WriteRegStr HKCU "${CLASSES}\Postil.Project" "" "Postil project"
  WriteRegStr HKCU "${CLASSES}\Postil.Project\DefaultIcon" "" "$INSTDIR\project.ico"
  WriteRegStr HKCU "${CLASSES}\Postil.Project\shell\open\command" "" '"$INSTDIR\postil.exe" "%1"'
  !insertmacro REFRESH_ICONS
  !insertmacro CHANGE_PATH +

  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayName Postil
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayIcon "$INSTDIR\postil.exe"
  WriteRegStr HKCU "${UNINSTALL_KEY}" Publisher "The Postil authors"
  WriteRegStr HKCU "${UNINSTALL_KEY}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${UNINSTALL_KEY}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${UNINSTALL_KEY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoModify 1
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoRepair 1

  ReadRegStr $0 HKLM "Software\WOW6432Node\${WEBVIEW2}" pv
  ReadRegStr $1 HKCU "Software\${WEBVIEW2}" pv
  ${If} "$0$1" == ""
    MessageBox MB_ICONINFORMATION "$(NO_WEBVIEW2)$\n$\nhttps://developer.microsoft.com/microsoft-edge/webview2" /SD IDOK
  ${EndIf}
SectionEnd

; Only what was installed is removed, by name: someone may have put their own files in the folder.
Section Uninstall
  !insertmacro WAIT_UNTIL_CLOSED
  Delete "$INSTDIR\postil.exe"
  Delete "$INSTDIR\postil.com"
  Delete "$INSTDIR\WebView2Loader.dll"
  Delete "$INSTDIR\project.ico"
  Delete "$INSTDIR\licences.txt"
  Delete "$INSTDIR\changelog.txt"
  Delete "$INSTDIR\models\PP-OCR*"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR\models"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\Postil.lnk"
  DeleteRegKey HKCU "${CLASSES}\.postil"
  DeleteRegKey HKCU "${CLASSES}\Postil.Project"
  DeleteRegKey HKCU "${UNINSTALL_KEY}"
  !insertmacro REFRESH_ICONS
  !insertmacro CHANGE_PATH -
SectionEnd
