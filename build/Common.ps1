# The checkout's folders, and ways to start programs.

[string] $Root = Split-Path $PSScriptRoot
[string] $BuiltModule = [IO.Path]::Combine($Root, 'out', 'LmAdapt')

function Invoke-Dotnet([string[]] $Arguments) {
    & dotnet @Arguments | Out-Host
    if ($LASTEXITCODE -ne 0) { throw "dotnet $($Arguments[0]) failed with exit code $LASTEXITCODE." }
}

function Build-Project([string] $Project, [string[]] $Arguments = @()) {
    Invoke-Dotnet (@('build', (Join-Path $Root $Project), '--verbosity', 'quiet') + $Arguments)
}

function Get-ProjectProperty([string] $Project, [string] $Name) {
    & dotnet msbuild (Join-Path $Root $Project) "-getProperty:$Name"
}

# The command that starts this same PowerShell. As a .NET tool it has no program of its own, and is not on the PATH.
function Get-PowerShellCommand {
    [string] $program = (Get-Process -Id $PID).Path
    $program
    if ([IO.Path]::GetFileNameWithoutExtension($program) -eq 'dotnet') { Join-Path $PSHOME pwsh.dll }
}

# A session can never unload the module, so whatever imports it runs in a process of its own.
function Invoke-Script([string] $Path, [string[]] $Arguments = @(), [string[]] $Shell = (Get-PowerShellCommand)) {
    [string[]] $all = @($Shell | Select-Object -Skip 1) + @('-NoProfile', '-NonInteractive', '-File', $Path) + $Arguments
    & $Shell[0] @all
    if ($LASTEXITCODE -ne 0) { throw "$(Split-Path $Path -Leaf) failed with exit code $LASTEXITCODE." }
}

function New-EmptyFolder([string] $Path) {
    if (Test-Path -LiteralPath $Path) { Remove-Item -LiteralPath $Path -Recurse -Force -ProgressAction SilentlyContinue }
    [IO.Directory]::CreateDirectory($Path).FullName
}

function Get-BenchScript([string] $Name) {
    [IO.FileInfo[]] $scripts = Get-ChildItem -LiteralPath "$Root/bench" -Filter *.ps1 | Where-Object BaseName -NotLike *Common
    [IO.FileInfo] $found = $scripts | Where-Object BaseName -EQ $Name
    if (-not $found) { throw "There is no benchmark '$Name'. Choose from: $($scripts.BaseName -join ', ')." }
    $found.FullName
}
