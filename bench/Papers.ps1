# Runs the five papers' recipes on the public data, for docs/papers.md, and writes a report of each beside its run folder.
param([string[]] $Paper = @('niesler', 'kneser', 'nanjo', 'sethy', 'van-uytsel'), [hashtable] $Override = @{})
. "$PSScriptRoot/Speech.Common.ps1"
$work = (New-Item -ItemType Directory -Force -Path (Join-Path (Get-BenchFolder) 'papers')).FullName

# Each lecture without the lines that were synthesised: text of the same domain that shares no sentence with the test.
function Get-RestFolder {
    $folder = (New-Item -ItemType Directory -Force -Path "$work/rest").FullName
    foreach ($file in Get-ChildItem "$Data/lectures/*/spoken/*.txt") {
        $spoken = [Collections.Generic.HashSet[string]]::new([IO.File]::ReadAllLines($file.FullName))
        $lines = [IO.File]::ReadAllLines("$($file.Directory.Parent.FullName)/reference/$($file.Name)")
        [IO.File]::WriteAllLines("$folder/$($file.Name)", [string[]] $lines.Where({ -not $spoken.Contains($_) }))
    }
    $folder
}

function Get-TalkParameter {
    @{ dev = "$Data/lectures/dev/spoken"; eval = "$Data/lectures/eval/spoken"; devLattices = (Get-FirstPass dev).Lattices; evalLattices = (Get-FirstPass eval).Lattices }
}

$parameters = @{
    'niesler'    = { (Get-TalkParameter) + @{ background = "$Data/lectures/background" } }
    'nanjo'      = { (Get-TalkParameter) + @{ background = "$Data/lectures/background" } }
    'kneser'     = { (Get-TalkParameter) + @{ background = "$Data/lectures/background"; adaptation = Get-RestFolder } }
    'sethy'      = {
        @{
            pool     = 'books', 'meetings', 'oanc', 'textbooks' | ForEach-Object { "$Data/pool/$_.txt.gz" }
            inDomain = "$Data/selection/in-domain.txt"
            heldOut  = "$Data/selection/held-out.txt"
            test     = "$Data/selection/test.txt"
            sample   = 0.1
        }
    }
    'van-uytsel' = {
        (Get-TalkParameter) + @{
            target   = @(Get-ChildItem "$Data/lectures/background" | Sort-Object Name | Group-Object { $_.BaseName -replace '_[^_]*$' } | ForEach-Object { $_.Group[0] })
            near     = "$Data/calls/background"
            far      = "$Data/pool/oanc.txt.gz"
            treebank = "$Data/tagged/ewt/train.conllu"
        }
    }
}

foreach ($name in $Paper) {
    $values = & $parameters[$name]
    foreach ($key in $Override.Keys) { $values[$key] = $Override[$key] }
    $rows = Invoke-LmRecipe $name -Parameter $values -OutputDirectory "$work/$name"
    # The other steps are cached by now, so the timed ones run alone.
    if ($name -eq 'sethy') { $rows = Invoke-LmRecipe $name -Parameter ($values + @{ timing = $true }) -OutputDirectory "$work/$name" -ThrottleLimit 1 }
    $rows | Export-LmReport "$work/$name.html"
    $rows | Where-Object Table -NE Histogram
    Write-Host "The report is $work/$name.html"
}
