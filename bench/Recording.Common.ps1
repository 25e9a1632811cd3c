# The audiobooks of the public data, for the benchmarks of whole recordings. Needs pocketsphinx-en-us for its language model.
. "$PSScriptRoot/Common.ps1"

[string] $AcousticModel = Join-Path $Data 'acoustic-model'
[string] $StockModelPath = '/usr/share/pocketsphinx/model/en-us/en-us.lm.bin'

# While the variable LmAdaptSharedEncodings holds this, each clip goes through the encoder only once. Dispose of it afterwards.
function New-SharedEncoding { [Activator]::CreateInstance([LmAdapt.Runtime.Job].Assembly.GetType('LmAdapt.Speech.SharedEncodings')) }

# A set's chapters, each with its Name and the paths of its Audio, Reference, Related text and Notes.
function Get-Chapter {
    param([Parameter(Mandatory)] [string] $Set, [int] $First = [int]::MaxValue)
    [string] $root = Join-Path $Data "audiobooks/$Set"
    foreach ($folder in Get-ChildItem -LiteralPath "$root/audio" | Sort-Object Name | Select-Object -First $First) {
        [pscustomobject] @{
            Name      = $folder.Name
            Audio     = $folder.FullName
            Reference = "$root/reference/$($folder.Name).txt"
            Related   = "$root/related/$($folder.Name).txt"
            Notes     = "$root/notes/$($folder.Name).txt"
        }
    }
}

# The path of an MP3 file, 44.1 kHz stereo at 128 kbit/s, with the chapters' clips one after another. It is made once. Needs ffmpeg.
function Get-JoinedAudio {
    param([Parameter(Mandatory)] [string] $Name, [Parameter(Mandatory)] [object[]] $Chapter, [int] $Seconds = 86400)
    [string] $path = Join-Path (Get-BenchFolder) "$Name.mp3"
    if (Test-Path -LiteralPath $path) { return $path }

    # Joining the decoded sound, and not the packets, drops each clip's lead-in.
    [string[]] $clips = $Chapter | ForEach-Object { (Get-ChildItem -LiteralPath $_.Audio | Sort-Object Name).FullName }
    [string[]] $inputs = $clips | ForEach-Object { '-i', $_ }
    [string[]] $coding = '-ar', '44100', '-ac', '2', '-b:a', '128k', '-compression_level', '7', '-f', 'mp3'
    ffmpeg -nostdin -v error -y @inputs -filter_complex "concat=n=$($clips.Count):v=0:a=1" -t $Seconds @coding "$path.part"
    if ($LASTEXITCODE -ne 0) { throw "$path could not be made." }
    Move-Item -LiteralPath "$path.part" -Destination $path
    $path
}
