; Inno Setup 6.3 or later. After `python run.py build`: iscc packaging\horarium.iss
; It installs for one user and needs no administrator.

#define Bundle AddBackslash(SourcePath) + "..\dist\Horarium"
#define Version GetStringFileInfo(Bundle + "\horarium.exe", "ProductVersion")

[Setup]
AppId=Horarium
AppName=Horarium
AppVersion={#Version}
PrivilegesRequired=lowest
DefaultDirName={autopf}\Horarium
DisableProgramGroupPage=yes
ChangesAssociations=yes
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
MinVersion=10.0
SetupIconFile={#Bundle}\horarium.ico
UninstallDisplayIcon={app}\horarium.exe
OutputDir=..\dist
OutputBaseFilename=Horarium-{#Version}-setup
SolidCompression=yes
WizardStyle=modern

[Languages]
Name: "en"; MessagesFile: "compiler:Default.isl"
Name: "pt_BR"; MessagesFile: "compiler:Languages\BrazilianPortuguese.isl"

[CustomMessages]
en.Project=Horarium project
pt_BR.Project=Projeto do Horarium

[Tasks]
Name: "desktopicon"; Description: "{cm:CreateDesktopIcon}"

[InstallDelete]
; Libraries left by an older version would be loaded beside the new ones.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "{#Bundle}\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\Horarium"; Filename: "{app}\horarium.exe"
Name: "{autodesktop}\Horarium"; Filename: "{app}\horarium.exe"; Tasks: desktopicon

[Registry]
Root: HKA; Subkey: "Software\Classes\.horarium"; ValueType: string; ValueData: "Horarium.Project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\Horarium.Project"; ValueType: string; ValueData: "{cm:Project}"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\Horarium.Project\DefaultIcon"; ValueType: string; ValueData: "{app}\horarium.exe,0"
Root: HKA; Subkey: "Software\Classes\Horarium.Project\shell\open\command"; ValueType: string; ValueData: """{app}\horarium.exe"" ""%1"""

[Run]
Filename: "{app}\horarium.exe"; Description: "{cm:LaunchProgram,Horarium}"; Flags: nowait postinstall skipifsilent
