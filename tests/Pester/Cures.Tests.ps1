# Brings about every error of docs/errors.md, then does what its message says, and requires that this works.
BeforeDiscovery {
    # -Needs names programs, 'data' for the public data, or 'Windows'. The fault and the cure share their variables and a new folder.
    function Add-Cure([string] $Id, [string] $How, [scriptblock] $Fault, [scriptblock] $Cure, [string[]] $Needs = @()) {
        $lacking = $Needs -ne 'Windows' | Where-Object {
            if ($_ -eq 'data') { -not $env:LMADAPT_DATA } else { -not (Get-Command $_ -CommandType Application -ErrorAction Ignore) }
        }
        @{ Id = $Id; How = $How; Fault = $Fault; Cure = $Cure; Lacking = $lacking; Applies = $IsWindows -or $Needs -notcontains 'Windows' }
    }

    $cases = foreach ($file in Get-ChildItem -LiteralPath "$PSScriptRoot/Cures" -Filter *.Cures.ps1) { . $file.FullName }
}

BeforeAll {
    . "$PSScriptRoot/Cures/Support.ps1"
}

Describe 'The error' {
    It '<Id> goes away: <How>' -ForEach ($cases | Where-Object Applies) {
        if ($Lacking) { Set-ItResult -Skipped -Because "it needs $Lacking" }
        $ErrorActionPreference = 'Stop'
        $WarningPreference = 'SilentlyContinue'
        Push-Location -LiteralPath (New-Item -ItemType Directory (Join-Path $TestDrive ([guid]::NewGuid().ToString('N'))))
        try {
            $failure = $null
            try { $null = . $Fault 6>$null } catch { $failure = $_ }
            "$(Get-ErrorId $failure): $failure" | Should -BeLike "${Id}:*"
            . $Cure 6>$null | Select-Object -Last 1 | Should -BeTrue
        }
        finally { Pop-Location }
    }
}

Describe 'The page of errors' {
    It 'has no id whose cure is not tried' -ForEach @(@{ Tried = $cases.Id }) {
        $elsewhere = @{
            CompanionMissing = 'Install/Package.Tests.ps1'
            FileInUse        = 'Wine/Windows.Tests.ps1'
            SlurmJobFailed   = 'Pester/RecipeSlurm.Tests.ps1'
            SlurmRefused     = 'Pester/RecipeSlurm.Tests.ps1'
        }
        foreach ($id in $elsewhere.Keys) { "$PSScriptRoot/../$($elsewhere[$id])" | Should -FileContentMatch $id }

        # This one takes a model of 34 million bigrams or trigrams, so bench/Scale.ps1 tries it.
        $Tried += 'ModelTooLarge'
        $listed = (Select-String -LiteralPath "$PSScriptRoot/../../docs/errors.md" -Pattern '^\| `(\w+)`').Matches
        $listed.Count | Should -BeGreaterThan 100
        $listed | ForEach-Object { $_.Groups[1].Value } | Where-Object { $_ -notin $Tried + $elsewhere.Keys } | Should -BeNullOrEmpty
    }
}
