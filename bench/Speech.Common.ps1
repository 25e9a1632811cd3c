# The audio and first passes of the speech benchmarks, made once and kept in the folder that LMADAPT_CACHE names. Needs flite, sox and PocketSphinx.
. "$PSScriptRoot/Common.ps1"

function Get-SpeechCache {
    if ($env:LMADAPT_CACHE) { $env:LMADAPT_CACHE } else { Join-Path (Get-BenchFolder) 'audio' }
}

# Makes a WAV file unless it is there. The block gets a temporary name, so that an interrupted run leaves no short file.
function Add-CachedAudio {
    param([Parameter(Mandatory)] [string] $Path, [Parameter(Mandatory)] [scriptblock] $Make)
    if (Test-Path -LiteralPath $Path) { return }
    $folder = [IO.Directory]::CreateDirectory([IO.Path]::GetDirectoryName($Path)).FullName
    $partial = Join-Path $folder ".$PID.wav"
    & $Make $partial
    if ($LASTEXITCODE -ne 0) { throw "$Path could not be made." }
    Move-Item -LiteralPath $partial -Destination $Path -Force
}

# Gives a set's Folder, its Audio (a folder with <talk>-NNNN.wav for each utterance) and its Reference (a trn file).
# 'dev' and 'eval' are the lectures' spoken lines in a synthetic voice; 'speech' is the real reader, at 16 kHz.
function Get-SpeechSet {
    param([Parameter(Mandatory)] [ValidateSet('dev', 'eval', 'speech')] [string] $Name)
    $folder = Join-Path (Get-SpeechCache) $Name
    $audio = Join-Path $folder 'wav'
    $reference = Join-Path $folder 'reference.trn'
    if ($Name -eq 'speech') {
        $said = Import-Transcript (Join-Path $Data 'speech/reference.trn')
        # -R fixes the dither, so that every run has the same samples.
        $make = { param([string] $Target) sox -R -V1 (Join-Path $Data "speech/audio/$($utterance.Id).ogg") -r 16000 -c 1 -b 16 $Target }
    }
    else {
        $said = Import-Transcript (Join-Path $Data "lectures/$Name/spoken") -Format Text
        $make = { param([string] $Target) flite -voice slt -t $utterance.Text -o $Target }
    }
    foreach ($utterance in $said.Utterances) { Add-CachedAudio (Join-Path $audio "$($utterance.Id).wav") $make }
    if (-not (Test-Path -LiteralPath $reference)) { $said | Export-Transcript $reference }
    [pscustomobject]@{ Folder = $folder; Audio = $audio; Reference = $reference }
}

# A transcript that is decoded once and kept in the cache under that name.
function Get-Decoded {
    param([Parameter(Mandatory)] [string] $Name, [Parameter(Mandatory)] [scriptblock] $Decode)
    $file = Join-Path (Get-SpeechCache) "$Name.trn"
    if (-not (Test-Path -LiteralPath $file)) { & $Decode | Export-Transcript $file }
    Import-Transcript $file
}

# A set's Audio and Reference, what a trigram of the background lectures Heard in it, and the folder of its Lattices.
function Get-FirstPass {
    param([Parameter(Mandatory)] [string] $Name)
    $speech = Get-SpeechSet $Name
    $lattices = Join-Path $speech.Folder 'lat'
    $heard = Get-Decoded $Name { New-LanguageModel "$Data/lectures/background" | Invoke-SpeechRecognition $speech.Audio -LatticeDirectory $lattices }
    [pscustomobject]@{ Audio = $speech.Audio; Reference = Import-Transcript $speech.Reference; Heard = $heard; Lattices = $lattices }
}
