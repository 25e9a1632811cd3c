# LmAdapt beside KenLM on the pool: whole processes, in turn, medians. KENLM_BIN names the folder of lmplz, query and build_binary.
param(
    [int] $Rounds = 3,
    # A wildcard over the jobs' names.
    [string] $Job = '*',
    # Leaves out the single runs on one thread and under Mono.
    [switch] $Quick
)
. "$PSScriptRoot/Common.ps1"
if (-not $env:KENLM_BIN) { throw 'Set KENLM_BIN to the folder of KenLM''s programs.' }
$folder, $pool, $kenlm = (Get-BenchFolder), (Get-PoolText), $env:KENLM_BIN
$talk = (Get-ChildItem -LiteralPath "$Data/calls/dev/first-pass")[0].FullName

# The files that the jobs read. Ours are made again after each build.
if (-not (Test-Path -LiteralPath "$folder/kenlm.probing")) {
    $null = Measure-Process "$kenlm/lmplz", '-o', 3, '-S', '1G' -InputFile $pool -OutputFile "$folder/kenlm.arpa"
    $null = Measure-Process "$kenlm/build_binary", 'trie', "$folder/kenlm.arpa", "$folder/kenlm.trie"
    $null = Measure-Process "$kenlm/build_binary", '-q', 8, '-b', 8, 'trie', "$folder/kenlm.arpa", "$folder/kenlm.trie8"
    $null = Measure-Process "$kenlm/build_binary", "$folder/kenlm.arpa", "$folder/kenlm.probing"
}
if (-not (Test-Path -LiteralPath "$folder/pool.arpa" -NewerThan (Get-Item "$Module/net8.0/LmAdapt.Core.dll").LastWriteTime)) {
    $null = Measure-Script {
        $pool, $folder, $data = $args
        New-LanguageModel $pool, "$data/calls/background" | Export-LanguageModel "$folder/other.lmb"
        $model = New-LanguageModel $pool
        $model | Export-LanguageModel "$folder/pool.lmb"
        $model | Export-LanguageModel "$folder/pool8.lmb" -QuantizeBits 8
        $model | Export-LanguageModel "$folder/pool.arpa"
    } $pool, $folder, $Data
}

# Each script gets the number of threads and then the job's arguments. Those that work in memory print their own seconds.
$scripts = @{
    Estimate = { New-LanguageModel $args[1] -Order $args[2] -ThrottleLimit $args[0] | Export-LanguageModel $args[3] -ThrottleLimit $args[0] }
    Load     = { $null = Import-LanguageModel $args[1] -ThrottleLimit $args[0] }
    Score    = { (Measure-Perplexity -Model $args[1] -Text $args[2] -ThrottleLimit $args[0]).Perplexity }
    Adapt    = {
        $model = if ($args[1] -like '*.txt') { New-LanguageModel $args[1] } else { Import-LanguageModel $args[1] }
        $clock, $cpu = [Diagnostics.Stopwatch]::StartNew(), (Get-Process -Id $PID).CPU
        $null = $model | Invoke-MdeAdaptation -Text $args[2] -ThrottleLimit $args[0]
        $clock.Elapsed.TotalSeconds, ((Get-Process -Id $PID).CPU - $cpu) -join ' '
    }
    Merge    = {
        $models, $clock, $cpu = (Import-LanguageModel $args[1], $args[2]), [Diagnostics.Stopwatch]::StartNew(), (Get-Process -Id $PID).CPU
        $null = $models | Merge-LanguageModel -Static -ThrottleLimit $args[0]
        $clock.Elapsed.TotalSeconds, ((Get-Process -Id $PID).CPU - $cpu) -join ' '
    }
}
$loading = @{ Command = "$kenlm/query", "$folder/kenlm.arpa" }
$jobs = @(
    foreach ($order in 3, 5) {
        @{
            Name = "Text to ARPA, order $order"; Kind = 'Estimate'; Argument = $pool, $order, "$folder/out.arpa"; Reads = $pool; Writes = "$folder/out.arpa"
            Peer = @{ Command = "$kenlm/lmplz", '-o', $order, '-S', '1G', '-T', $folder; InputFile = $pool; OutputFile = "$folder/out.arpa" }
        }
    }
    @{ Name = 'Load an ARPA file'; Kind = 'Load'; Argument = , "$folder/kenlm.arpa"; Reads = "$folder/kenlm.arpa"; Peer = $loading }
    @{
        Name = 'Score the pool'; Kind = 'Score'; Argument = "$folder/pool.lmb", $pool; Reads = "$folder/pool.lmb", $pool
        Peer = @{ Command = "$kenlm/query", '-v', 'summary', "$folder/kenlm.probing"; InputFile = $pool }
    }
    @{ Name = 'MDE in memory'; Kind = 'Adapt'; Argument = $pool, $talk; Peer = $loading }
    @{ Name = 'MDE of a mapped file'; Kind = 'Adapt'; Argument = "$folder/pool.lmb", $talk; Peer = $loading }
    @{ Name = 'Merge in memory'; Kind = 'Merge'; Argument = "$folder/pool.lmb", "$folder/other.lmb"; Peer = $loading }
)

function Measure-Side([hashtable] $Entry, [ValidateSet('Peer', 'Ours', 'One', 'Mono')] [string] $Side) {
    if ($Entry.Writes) { Remove-Item -LiteralPath $Entry.Writes -ErrorAction Ignore }
    $peer = $Entry.Peer
    $run = switch ($Side) {
        'Peer' { Measure-Process @peer }
        'Mono' { Measure-Process (@('mono', "$PSScriptRoot/../artifacts/bin/LmAdapt.Bench.Framework/release/LmAdapt.Bench.Framework.exe", $Entry.Kind) + $Entry.Argument) }
        default { Measure-Script $scripts[$Entry.Kind] (@(if ($Side -eq 'One') { 1 } else { 2 }) + $Entry.Argument) }
    }
    if ($Side -ne 'Peer' -and $Entry.Kind -in 'Adapt', 'Merge') { $run.Wall, $run.Cpu = [double[]] (-split ($run.Output -replace ',', '.')) }
    $run
}

# What it costs merely to read the job's input and to write as many bytes as it does.
function Measure-Floor([hashtable] $Entry) {
    if (-not $Entry.Reads) { return }
    $megabytes = if ($Entry.Writes) { [int] ((Get-Item -LiteralPath $Entry.Writes).Length / 1MB) } else { 0 }
    Remove-Item -LiteralPath "$folder/out.arpa" -ErrorAction Ignore
    (Measure-Process (@('sh', '-c', 'n=$1 o=$2; shift 2; cat "$@" >/dev/null; dd if=/dev/zero of="$o" bs=1M count="$n"', 'sh', $megabytes, "$folder/out.arpa") + $Entry.Reads)).Wall
}

function Get-Ratio([double] $Ours, [double] $Theirs) { [math]::Round($Ours / $Theirs, 2) }

$withMono = -not $Quick -and (Get-Command mono -ErrorAction Ignore)
if ($withMono) { $null = dotnet build "$PSScriptRoot/Framework" }
foreach ($entry in $jobs | Where-Object { $_.Name -like $Job }) {
    $peer, $ours = @(), @()
    foreach ($round in 1..$Rounds) {
        $peer += Measure-Side $entry Peer
        $ours += Measure-Side $entry Ours
    }
    $peerWall = Get-Median $peer.Wall
    [pscustomobject] @{
        Job            = $entry.Name
        Ratio          = Get-Ratio (Get-Median $ours.Wall) $peerWall
        Seconds        = '{0:F2} / {1:F2}' -f (Get-Median $ours.Wall), $peerWall
        CpuSeconds     = '{0:F2} / {1:F2}' -f (Get-Median $ours.Cpu), (Get-Median $peer.Cpu)
        MemoryRatio    = Get-Ratio (Get-Median $ours.Memory) (Get-Median $peer.Memory)
        Megabytes      = '{0:F0} / {1:F0}' -f (Get-Median $ours.Memory), (Get-Median $peer.Memory)
        FloorSeconds   = Measure-Floor $entry
        OneThreadRatio = if (-not $Quick) { Get-Ratio (Measure-Side $entry One).Wall $peerWall }
        MonoRatio      = if ($withMono) { Get-Ratio (Measure-Side $entry Mono).Wall $peerWall }
    } | Format-List
}
Remove-Item -LiteralPath "$folder/out.arpa" -ErrorAction Ignore

if ('Size' -like $Job) {
    $model, $test = (Import-LanguageModel "$folder/pool.lmb"), "$Data/selection/test.txt"
    $ngrams = ($model.NGramCount | Measure-Object -Sum).Sum
    foreach ($pair in @('pool.lmb', 'kenlm.trie'), @('pool8.lmb', 'kenlm.trie8')) {
        $ours, $theirs = $pair | ForEach-Object { (Get-Item -LiteralPath "$folder/$_").Length / $ngrams }
        'Bytes an n-gram, {0}: {1:F2} / {2:F2} = {3}' -f $pair[0], $ours, $theirs, (Get-Ratio $ours $theirs)
    }
    foreach ($file in 'pool.lmb', 'pool8.lmb') { 'Perplexity of {0}: {1:F4}' -f $file, (Measure-Perplexity -Model "$folder/$file" -Text $test).Perplexity }
    foreach ($file in 'pool.arpa', 'kenlm.arpa', 'kenlm.trie8') {
        $line = (Measure-Process "$kenlm/query", '-v', 'summary', "$folder/$file" -InputFile $test).Output -match 'excluding OOVs'
        'KenLM''s perplexity of {0}: {1:F4}' -f $file, [double] (-split $line[0])[-1]
    }
}
