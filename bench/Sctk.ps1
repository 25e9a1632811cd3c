# Scores the pairs of files in SCTK's own tests, and sets the counts beside sclite's. Needs sctk, and in SCTK_SOURCE a copy of
# https://github.com/usnistgov/SCTK.
. "$PSScriptRoot/Common.ps1"
if (-not $env:SCTK_SOURCE) { throw 'Set SCTK_SOURCE to a copy of the SCTK repository.' }
[string] $Folder = Join-Path $env:SCTK_SOURCE 'src/sclite/testdata'

function Get-ScliteFormat([string] $Name) {
    if ($Name -match '\.(stm|ctm)$') { $Matches[1] } else { 'trn' }
}

# $Flags are sclite's and $Parameters ours. Both take words in brackets as optional, unless they say otherwise.
function Compare-Pair([string] $Reference, [string] $Hypothesis, [string] $Flags = '-D', [hashtable] $Parameters = @{}, [string] $Encoding) {
    [object[]] $sides = $Reference, $Hypothesis | ForEach-Object { Join-Path $Folder $_ }
    [string[]] $arguments = '-r', $sides[0], (Get-ScliteFormat $Reference), '-h', $sides[1], (Get-ScliteFormat $Hypothesis), '-i', 'spu_id'
    if ($Reference -like 'csrnab*') { $arguments[-1] = 'wsj' }
    [string[]] $report = & sctk sclite @arguments @(-split $Flags) -f 0 -o rsum stdout 2>$null
    [string[]] $sum = -split ($report -match '\| Sum ' -replace '\|', ' ')
    if ($Encoding) { $sides = $sides | ForEach-Object { Import-Transcript -LiteralPath $_ -Encoding $Encoding } }
    [LmAdapt.Speech.WordErrorResult] $result = Measure-WordErrorRate $sides[0] $sides[1] @Parameters -WarningAction SilentlyContinue
    [string] $ours = $result.Words, $result.Substitutions, $result.Deletions, $result.Insertions -join '/'
    [string] $theirs = $sum[2, 4, 5, 6] -join '/'
    [pscustomobject]@{ Reference = $Reference; Hypothesis = $Hypothesis; Flags = $Flags; Ours = $ours; Sclite = $theirs; Same = $ours -eq $theirs }
}

[object[]] $rows = @(
    Compare-Pair csrnab.ref csrnab.hyp
    Compare-Pair csrnab1.ref csrnab1.hyp
    Compare-Pair demo.ref.txt demo.hyp.txt
    Compare-Pair tests.ref tests.hyp
    Compare-Pair tests.hyp tests.ref
    foreach ($bytes in 1..4) { Compare-Pair "tests.ref.utf8-${bytes}bytes" "tests.hyp.utf8-${bytes}bytes" '-D -e utf-8 -s' @{ CaseSensitive = $true } }
    Compare-Pair lvc_ref.stm lvc_hyp.ctm
    Compare-Pair lvc_ref.stm lvc_hypc.ctm
    Compare-Pair lvc_ref.stm lvc_hypr.ctm
    Compare-Pair lvc_refe.stm lvc_hyp.ctm
    Compare-Pair lvc_refm.stm lvc_hypm.ctm
    Compare-Pair lvc_refr.stm lvc_hyp.ctm
    Compare-Pair lvc_refr.stm lvc_hypr.ctm
    Compare-Pair tima_ref.ctm tima_hyp.ctm
    Compare-Pair mand_ref.stm mand_hyp.ctm '-D -e gb' -Encoding gb2312
    Compare-Pair test.cantonese.stm test.cantonese.ctm '-D -e utf-8'
    Compare-Pair test.turkish.ref test.turkish.hyp '-D -e utf-8 babel_turkish'
    # Debian's sclite cannot lower Cyrillic letters.
    Compare-Pair test.ukranian.ref test.ukranian.hyp '-D -e utf-8 -s' @{ CaseSensitive = $true }
    Compare-Pair test.vietnamese.ref.trn test.vietnamese.hyp.trn '-D -e utf-8 babel_vietnamese'
    # sclite refuses the one with an extra recording, which we report and count as inserted.
    foreach ($file in Get-ChildItem -LiteralPath $Folder -Filter 'stm2ctm_missing.hyp*' | Where-Object Name -NotLike '*extra*') {
        Compare-Pair stm2ctm_missing.ref.stm $file.Name
    }
    Compare-Pair tests.ref tests.hyp '-e utf-8' @{ RequireOptional = $true }
    Compare-Pair tests.ref tests.hyp '-D -F' @{ MatchFragment = $true }
    Compare-Pair tests.hyp tests.ref '-D -F' @{ MatchFragment = $true }
    Compare-Pair tests.ref tests.hyp '-D -c' @{ Unit = 'Character' }
    Compare-Pair mand_ref.stm mand_hyp.ctm '-D -e gb -c' @{ Unit = 'Character' } gb2312
    Compare-Pair mand_ref.stm mand_hyp.ctm '-D -e gb -c NOASCII' @{ Unit = 'Mixed' } gb2312
    Compare-Pair test.cantonese.stm test.cantonese.ctm '-D -e utf-8 -c NOASCII' @{ Unit = 'Mixed' }
)
$rows | Format-Table
"$(@($rows | Where-Object Same).Count) of $($rows.Count) give sclite's words, substitutions, deletions and insertions."
