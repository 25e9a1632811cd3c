<#
.SYNOPSIS
Runs the five papers' recipes on the public data, for docs/papers.md, and writes a report of each beside its run folder.
.DESCRIPTION
Error rates come from decoding the audiobooks again with each model. Needs ffmpeg, and pocketsphinx for "pronunciation".
"sethy" selects for the calls, and "sethy-speech" for the audiobooks. -Talks takes only the first chapters of each set.
#>
param(
    [ValidateSet('niesler', 'kneser', 'nanjo', 'pronunciation', 'sethy', 'sethy-speech', 'van-uytsel')]
    [string[]] $Paper = @('niesler', 'kneser', 'nanjo', 'pronunciation', 'sethy', 'sethy-speech', 'van-uytsel'),
    [int] $Talks = 14,
    [hashtable] $Override = @{}
)
. "$PSScriptRoot/Papers.Common.ps1"

[string[]] $smallerPool = 'books', 'meetings', 'oanc', 'textbooks' | ForEach-Object { "$Data/pool/$_.txt.gz" }
[string] $novels = "$Data/pool/books.txt.gz"
[object] $dev = Get-TalkSet dev $Talks
[object] $eval = Get-TalkSet eval $Talks
[hashtable] $decoded = @{ dev = $dev.References; eval = $eval.References; evalAudio = $eval.Audio; acousticModel = $AcousticModel }

# The online rows rescore the lattices of the recipe's own bigram.
function Get-BigramLattice {
    [string] $folder = "$Work/lattices-$Talks"
    if (Test-Path -LiteralPath $folder) { return $folder }
    $null = New-LanguageModel $novels -Order 2 | Invoke-SpeechRecognition $eval.Audio -AcousticModel $AcousticModel -LatticeDirectory "$folder.part"
    Move-Item -LiteralPath "$folder.part" -Destination $folder
    $folder
}

function Get-Parameter([string] $Name) {
    switch ($Name) {
        'niesler' { $decoded + @{ background = Get-BookDocument; document = 'BlankLine'; devAudio = $dev.Audio } }
        'nanjo' { $decoded + @{ background = Get-BookDocument } }
        'kneser' { $decoded + @{ background = $novels; adaptation = Get-BookFolder; evalLattices = Get-BigramLattice } }
        'van-uytsel' {
            $decoded + @{
                target   = Get-BookSample
                near     = Get-NovelFolder
                far      = "$Data/pool/oanc.txt.gz"
                treebank = "$Data/tagged/ewt/train.conllu"
            }
        }
        'sethy' {
            @{
                pool     = $smallerPool
                general  = "$Data/lectures/background"
                inDomain = "$Data/selection/in-domain.txt"
                heldOut  = "$Data/selection/held-out.txt"
                test     = "$Data/selection/test.txt"
                sample   = 0.1
            }
        }
        'sethy-speech' {
            @{
                pool          = $smallerPool
                general       = "$Data/lectures/background"
                inDomain      = Get-BookSample
                heldOut       = $dev.References
                test          = $eval.References
                reference     = $eval.References
                audio         = $eval.Audio
                acousticModel = $AcousticModel
                sizes         = , 1
                fractions     = @()
                sample        = 0.1
            }
        }
        'pronunciation' {
            # The two hours of eval are what is aligned, so the test is from dev, on which nothing was tuned for this.
            [object] $test = Get-TalkSet dev 4 -MostClips 5
            @{
                background         = $eval.References
                trainingTranscript = $eval.References
                trainingAudio      = $eval.Audio
                eval               = $test.References
                evalAudio          = $test.Audio
            }
        }
    }
}

function Invoke-Paper([string] $Name) {
    [string] $recipe = $Name -replace '-speech$' -replace '^pronunciation$', 'nanjo'
    [hashtable] $values = Get-Parameter $Name
    foreach ($key in $Override.Keys) { $values[$key] = $Override[$key] }
    [hashtable] $run = @{ OutputDirectory = "$Work/$Name"; AllowProgram = $true }
    [object[]] $rows = Invoke-LmRecipe $recipe -Parameter $values @run

    # The other steps are cached by now, so the timed ones run alone.
    if ($Name -eq 'sethy') { $rows = Invoke-LmRecipe $recipe -Parameter ($values + @{ timing = $true }) @run -ThrottleLimit 1 }
    $rows | Export-LmReport "$Work/$Name.html"
    $rows | Where-Object Table -NotIn Histogram, 'Per talk' | Out-String -Width 220
    Write-Host "The report is $Work/$Name.html"
}

[IDisposable] $LmAdaptSharedEncodings = New-SharedEncoding
try {
    foreach ($name in $Paper) { Invoke-Paper $name }
}
finally { $LmAdaptSharedEncodings.Dispose() }
