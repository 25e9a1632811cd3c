<#
.SYNOPSIS
LmAdapt beside KenLM on the pool: the time and memory of whole processes, run in turn.
.DESCRIPTION
KENLM_BIN names the folder of lmplz, query and build_binary. -Job is a wildcard over the jobs' names.
-Quick leaves out the single runs on one thread and under Mono.
#>
param([int] $Rounds = 3, [string] $Job = '*', [switch] $Quick)
. "$PSScriptRoot/KenLM.Common.ps1"

[string] $written = "$Folder/out.arpa"

# Each script gets the number of threads and then the job's arguments.
[hashtable] $scripts = @{
    Estimate = {
        New-LanguageModel $args[1] -Order $args[2] -ThrottleLimit $args[0] | Export-LanguageModel $args[3] -ThrottleLimit $args[0]
    }
    Load     = { $null = Import-LanguageModel $args[1] -ThrottleLimit $args[0] }
    Score    = { (Measure-Perplexity -Model $args[1] -Text $args[2] -ThrottleLimit $args[0]).Perplexity }
}
[hashtable[]] $jobs = @(
    foreach ($order in 3, 5) {
        @{
            Name = "Text to ARPA, order $order"; Kind = 'Estimate'; Argument = $Pool, $order, $written; Reads = $Pool
            Peer = @{ Command = "$KenLM/lmplz", '-o', $order, '-S', '1G', '-T', $Folder; InputFile = $Pool; OutputFile = $written }
        }
    }
    @{
        Name = 'Load an ARPA file'; Kind = 'Load'; Argument = , (Get-KenLMArpa); Reads = Get-KenLMArpa
        Peer = @{ Command = "$KenLM/query", (Get-KenLMArpa) }
    }
    @{
        Name = 'Score the pool'; Kind = 'Score'; Argument = (Get-OwnBinary), $Pool; Reads = (Get-OwnBinary), $Pool
        Peer = @{ Command = "$KenLM/query", '-v', 'summary', (Get-KenLMBinary kenlm.probing probing); InputFile = $Pool }
    }
)

function Measure-Side([hashtable] $Entry, [ValidateSet('Peer', 'Ours', 'One', 'Mono')] [string] $Side) {
    Remove-Item -LiteralPath $written -ErrorAction Ignore
    [hashtable] $peer = $Entry.Peer
    [string] $framework = "$PSScriptRoot/../artifacts/bin/LmAdapt.Bench.Framework/release/LmAdapt.Bench.Framework.exe"
    switch ($Side) {
        'Peer' { Measure-Process @peer }
        'Ours' { Measure-Script $scripts[$Entry.Kind] (@(2) + $Entry.Argument) }
        'One' { Measure-Script $scripts[$Entry.Kind] (@(1) + $Entry.Argument) }
        'Mono' { Measure-Process (@('mono', $framework, $Entry.Kind) + $Entry.Argument) }
    }
}

# What it costs merely to read the job's input and to write as many bytes as its last run did.
function Measure-Floor([hashtable] $Entry) {
    [int] $megabytes = if (Test-Path -LiteralPath $written) { (Get-Item -LiteralPath $written).Length / 1MB } else { 0 }
    Remove-Item -LiteralPath $written -ErrorAction Ignore
    [string] $copy = 'n=$1 o=$2; shift 2; cat "$@" >/dev/null; dd if=/dev/zero of="$o" bs=1M count="$n"'
    (Measure-Process (@('sh', '-c', $copy, 'sh', $megabytes, $written) + $Entry.Reads)).Wall
}

function Format-Pair([double[]] $Ours, [double[]] $Theirs, [string] $Digits) {
    "{0:$Digits} / {1:$Digits} = {2}" -f (Get-Median $Ours), (Get-Median $Theirs), (Format-Ratio $Ours $Theirs)
}

[object[]] $idle = 1..3 | ForEach-Object { Measure-Script { } }
'Starting PowerShell and importing the module: {0:F2} s, {1:F2} CPU s, {2:F0} MB' -f
(Get-Median $idle.Wall), (Get-Median $idle.Cpu), (Get-Median $idle.Memory)

[bool] $withMono = -not $Quick -and (Get-Command mono -ErrorAction Ignore)
if ($withMono) { $null = dotnet build "$PSScriptRoot/Framework" }
foreach ($entry in $jobs | Where-Object { $_.Name -like $Job }) {
    [object[]] $peer = @()
    [object[]] $ours = @()
    foreach ($round in 1..$Rounds) {
        $peer += Measure-Side $entry Peer
        $ours += Measure-Side $entry Ours
    }
    [pscustomobject] @{
        Job            = $entry.Name
        Seconds        = Format-Pair $ours.Wall $peer.Wall F1
        CpuSeconds     = Format-Pair $ours.Cpu $peer.Cpu F1
        Megabytes      = Format-Pair $ours.Memory $peer.Memory F0
        FloorSeconds   = Measure-Floor $entry
        OneThreadRatio = if (-not $Quick) { '{0:F2}' -f ((Measure-Side $entry One).Wall / (Get-Median $peer.Wall)) }
        MonoRatio      = if ($withMono) { '{0:F2}' -f ((Measure-Side $entry Mono).Wall / (Get-Median $peer.Wall)) }
    } | Format-List
}
Remove-Item -LiteralPath $written -ErrorAction Ignore
