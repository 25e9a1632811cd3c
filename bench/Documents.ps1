# Reading a long two-column PDF in a new PowerShell, start-up included, beside Poppler's pdftotext on the same file.
param([int] $Pages = 300, [int] $Runs = 3)
. "$PSScriptRoot/Common.ps1"

[int] $pagesOfPaper = 10
[string] $paper = "$Data/formats/documents/two-column-paper.pdf"
[string] $long = Join-Path (Get-BenchFolder) "paper-$Pages.pdf"
if (-not (Test-Path -LiteralPath $long)) {
    [string[]] $copies = @($paper) * [math]::Ceiling($Pages / $pagesOfPaper)
    & pdfunite @copies $long
}

[object[]] $ours = @()
[object[]] $theirs = @()
foreach ($run in 1..$Runs) {
    $ours += Measure-Script { (Measure-TextCorpus $args[0]).Words } $long
    $theirs += Measure-Process 'pdftotext', $long, '-'
}

function Format-Run {
    param([string] $Name, [object[]] $Run, [int] $Words)
    '{0}: {1:F1} s, {2:F1} CPU s, {3:F0} MB, {4} words' -f $Name, (Get-Median $Run.Wall), (Get-Median $Run.Cpu), (Get-Median $Run.Memory), $Words
}

"$Pages pages, median of $Runs runs"
Format-Run 'LmAdapt' $ours $ours[0].Output
Format-Run 'pdftotext' $theirs (-split ($theirs[0].Output -join ' ')).Count
'Ratio of times: {0:F1}' -f ((Get-Median $ours.Wall) / (Get-Median $theirs.Wall))
