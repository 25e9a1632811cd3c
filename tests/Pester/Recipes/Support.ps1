# What the tests of recipes share. Dot-source it in BeforeAll.
$Samples = [IO.Path]::GetFullPath("$PSScriptRoot/../../../samples")
$ModuleFolder = (Get-Module LmAdapt).ModuleBase

# Writes a recipe into a new folder that holds a copy of the samples, and gives its path.
function New-Recipe {
    param([Parameter(Mandatory)] [string] $Text, [string] $Folder = [guid]::NewGuid().ToString('N'))
    $root = [IO.Directory]::CreateDirectory([IO.Path]::Combine($TestDrive, $Folder)).FullName
    foreach ($file in [IO.Directory]::GetFiles("$Samples/background") + [IO.Directory]::GetFiles("$Samples/talks", '*', 'AllDirectories')) {
        $copy = $root + $file.Substring($Samples.Length)
        $null = [IO.Directory]::CreateDirectory([IO.Path]::GetDirectoryName($copy))
        [IO.File]::Copy($file, $copy)
    }
    [IO.File]::WriteAllText("$root/recipe.yaml", $Text)
    "$root/recipe.yaml"
}

function Get-Beside {
    param([Parameter(Mandatory)] [string] $Recipe, [Parameter(Mandatory)] [string] $Name)
    [IO.Path]::Combine([IO.Path]::GetDirectoryName($Recipe), $Name)
}

# Runs a recipe into the folder of that name beside it. Ran lists the steps that were not found in the folder.
function Invoke-Recipe {
    param([Parameter(Mandatory)] [string] $Recipe, [hashtable] $Parameter = @{}, [string] $Into = 'run', [hashtable] $Option = @{})
    $folder = Get-Beside $Recipe $Into
    $all = Invoke-LmRecipe $Recipe -Parameter $Parameter -OutputDirectory $folder -Verbose -WarningAction SilentlyContinue -WarningVariable said @Option 4>&1
    $details = @($all | Where-Object { $_ -is [Management.Automation.VerboseRecord] } | ForEach-Object Message)
    [pscustomobject]@{
        Rows     = @($all | Where-Object { $_ -isnot [Management.Automation.VerboseRecord] })
        Ran      = @($details -like 'Running *' -replace '^Running ' | Sort-Object)
        Details  = $details
        Warnings = @($said | ForEach-Object Message)
        Folder   = $folder
        Csv      = [IO.File]::ReadAllText("$folder/results.csv")
    }
}

# Starts a script in a new PowerShell, which ends with exit code 1 on any error. It finds its arguments in $args.
function Start-Shell {
    param([Parameter(Mandatory)] [scriptblock] $Script, [string[]] $Argument = @())
    $file = [IO.Path]::Combine($TestDrive, "$([guid]::NewGuid()).ps1")
    [IO.File]::WriteAllText($file, "`$ErrorActionPreference = 'Stop'; `$WarningPreference = 'SilentlyContinue'`n$Script")
    $program = (Get-Process -Id $PID).Path
    $entry = @(if ([IO.Path]::GetFileNameWithoutExtension($program) -eq 'dotnet') { Join-Path $PSHOME 'pwsh.dll' })
    $line = ($entry + '-NoProfile', '-NonInteractive', '-File', $file + $Argument | ForEach-Object { "`"$_`"" }) -join ' '
    [Diagnostics.Process]::Start([Diagnostics.ProcessStartInfo]@{ FileName = $program; Arguments = $line; UseShellExecute = $false })
}

function Wait-Until {
    param([Parameter(Mandatory)] [scriptblock] $Condition, [int] $Milliseconds = 100)
    $limit = [datetime]::UtcNow.AddMinutes(3)
    while (-not (& $Condition)) {
        if ([datetime]::UtcNow -gt $limit) { throw "Gave up waiting for: $Condition" }
        Start-Sleep -Milliseconds $Milliseconds
    }
}

$Sweep = @'
parameters: { betas: [0.25, 0.75], order: 3 }
steps:
  - id: model
    run: New-LanguageModel
    with: { Corpus: background, Order: "${order}" }
  - id: talks
    foreach: { talk: { files: talks/reference/*.txt }, beta: "${betas}" }
    steps:
      - id: adapted
        run: Invoke-MdeAdaptation
        with: { Model: "${model}", Text: "talks/first-pass/${talk.file}", Beta: "${beta}" }
      - id: score
        run: Measure-Perplexity
        with: { Model: "${adapted}", Text: "${talk.path}" }
'@
