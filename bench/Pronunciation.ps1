# How often guessed pronunciations are wrong: learns from nine tenths of PocketSphinx's English dictionary, and guesses the rest.
# A word's variants stay on one side, and a guess is right if it is any of them.
param(
    [int] $Seed = 2,
    [string] $Dictionary = '/usr/share/pocketsphinx/model/en-us/cmudict-en-us.dict'
)
. "$PSScriptRoot/Common.ps1"

[LmAdapt.Speech.Lexicon] $whole = Import-Lexicon $Dictionary
[random] $random = [random]::new($Seed)
[Collections.Generic.List[string]] $unseen = @()
[Collections.Generic.List[string]] $lines = @()
foreach ($word in $whole.GetWords()) {
    if ($random.Next(10) -eq 0) {
        $unseen.Add($word)
        continue
    }
    foreach ($variant in $whole.GetPronunciations($word)) { $lines.Add("$word $($variant.Phones)") }
}
[string] $training = Join-Path (Get-BenchFolder) "nine-tenths-$Seed.dict"
[IO.File]::WriteAllLines($training, $lines)

[Diagnostics.Stopwatch] $clock = [Diagnostics.Stopwatch]::StartNew()
[timespan] $cpuBefore = (Get-Process -Id $PID).TotalProcessorTime
[LmAdapt.Speech.PronunciationModel] $model = New-PronunciationModel $training
[double] $wall = $clock.Elapsed.TotalSeconds
[double] $cpu = ((Get-Process -Id $PID).TotalProcessorTime - $cpuBefore).TotalSeconds

[hashtable] $rankOfRight = @{}
[hashtable] $guesses = @{}
foreach ($guess in $unseen | Get-Pronunciation -PronunciationModel $model -First 3 -ErrorAction SilentlyContinue) {
    $guesses[$guess.Word] += 1
    [bool] $isRight = @($whole.GetPronunciations($guess.Word).Phones) -ccontains $guess.Phones
    if ($isRight -and -not $rankOfRight.ContainsKey($guess.Word)) { $rankOfRight[$guess.Word] = $guesses[$guess.Word] }
}

[pscustomobject]@{
    Learnt          = $model.WordCount
    Unseen          = $unseen.Count
    FirstWrong      = '{0:P2}' -f (1 - @($rankOfRight.Values | Where-Object { $_ -eq 1 }).Count / $unseen.Count)
    AllThreeWrong   = '{0:P2}' -f (1 - $rankOfRight.Count / $unseen.Count)
    LearningSeconds = [math]::Round($wall, 1)
    LearningCpu     = [math]::Round($cpu, 1)
}
