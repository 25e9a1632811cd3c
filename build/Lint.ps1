# Checks all code, tests included, and keeps the record of the library's public API.

[string] $ApiRecord = Join-Path $Root src/LmAdapt.Core/PublicAPI.Shipped.txt

# Syntax that PowerShell 7 parses and Windows PowerShell 5.1 does not, and parameters without a type.
function Find-ScriptFault([string] $Path) {
    [Management.Automation.Language.Token[]] $tokens = $null
    [Management.Automation.Language.ParseError[]] $errors = $null
    [Management.Automation.Language.Ast] $tree = [Management.Automation.Language.Parser]::ParseFile($Path, [ref] $tokens, [ref] $errors)
    [scriptblock] $report = { param([object] $At, [string] $Message) "${Path}:$($At.Extent.StartLineNumber): $Message" }
    foreach ($each in $errors) { & $report $each $each.Message }
    foreach ($token in $tokens) {
        if ($token.Kind -in 'AndAnd', 'OrOr', 'QuestionMark', 'QuestionQuestion', 'QuestionQuestionEquals', 'QuestionDot', 'QuestionLBracket', 'Clean' -or
            ($token.Kind -eq 'StringExpandable' -and $token.Text -cmatch '(?<!`)`(e|u\{)')) { & $report $token "$($token.Text) is not Windows PowerShell 5.1's syntax." }
    }
    foreach ($parameter in $tree.FindAll({ $args[0] -is [Management.Automation.Language.ParameterAst] }, $true)) {
        if (-not ($parameter.Attributes | Where-Object { $_ -is [Management.Automation.Language.TypeConstraintAst] })) { & $report $parameter "$($parameter.Name) has no type." }
    }
    [byte[]] $bytes = [IO.File]::ReadAllBytes($Path)
    if ($bytes -and $bytes[0] -ne 0xEF -and [Linq.Enumerable]::Max([int[]] $bytes) -gt 127) {
        "${Path}: Windows PowerShell 5.1 misreads a script that is not ASCII and has no byte-order mark. Write the character as [char] 0x...."
    }
}

function Invoke-Lint {
    [string[]] $scripts = @("$Root/build.ps1") + (Get-ChildItem -LiteralPath $Root -Directory | Where-Object Name -NotIn out, artifacts |
            Get-ChildItem -Recurse -File | Where-Object Extension -In '.ps1', '.psm1', '.psd1').FullName
    [string[]] $faults = @($scripts | ForEach-Object { Find-ScriptFault $_ })
    if (-not (Test-Path -LiteralPath $ApiRecord)) { $faults += "$ApiRecord is missing. Run build.ps1 Api." }
    foreach ($fault in $faults) { Write-Host $fault }
    # A solution is built as Debug unless told otherwise, and the other tasks could not reuse that.
    Build-Project LmAdapt.slnx '--configuration', 'Release', '-p:Lint=true'
    # The build has run the analyzers and the style rules, which leaves the layout.
    Invoke-Dotnet 'format', 'whitespace', $Root, '--folder', '--verify-no-changes', '--exclude', 'artifacts', 'out'
    if ($faults) { throw "Lint found $($faults.Count) faults, listed above." }
    Write-Host "Lint passed: the solution and $($scripts.Count) scripts."
}

# Against an empty record, the analyzer names every public member in the record's own syntax.
function Update-PublicApi {
    [byte[]] $old = if (Test-Path -LiteralPath $ApiRecord) { [IO.File]::ReadAllBytes($ApiRecord) } else { , [byte[]] @() }
    # The analyzer insists on a second file, which stays empty.
    foreach ($file in $ApiRecord, (Join-Path (Split-Path $ApiRecord) PublicAPI.Unshipped.txt)) { [IO.File]::WriteAllText($file, "#nullable enable`n") }
    [string[]] $log = & dotnet build "$Root/src/LmAdapt.Core" --framework net8.0 --verbosity quiet -p:Lint=true -p:TreatWarningsAsErrors=false -p:PreferredUILang=en-US
    if ($LASTEXITCODE -ne 0) {
        [IO.File]::WriteAllBytes($ApiRecord, $old)
        throw "The engine does not build:`n$($log -join "`n")"
    }
    [Collections.Generic.SortedSet[string]] $members = [Collections.Generic.SortedSet[string]]::new([StringComparer]::Ordinal)
    foreach ($line in $log) { if ($line -match "RS0016: Symbol '(.+)' is not part") { $null = $members.Add($Matches[1]) } }
    if (-not $members.Count) { throw "The analyzer named no member:`n$($log -join "`n")" }
    [IO.File]::AppendAllText($ApiRecord, ($members -join "`n") + "`n")
    Write-Host "Recorded $($members.Count) public members in $ApiRecord"
}
