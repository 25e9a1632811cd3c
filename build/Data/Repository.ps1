# Fetches files from GitHub, and writes text in the data's form.

function Invoke-Git([string] $Folder, [string[]] $Arguments) {
    & git -C $Folder -c core.autocrlf=false -c advice.detachedHead=false @Arguments | Out-Host
    if ($LASTEXITCODE -ne 0) { throw "git $($Arguments[0]) failed in $Folder. Check the connection, and run the task again." }
}

# Gives a folder with those files of a commit that match the patterns. No other file is downloaded.
function Get-RepositoryFile([string] $Repository, [string] $Commit, [string[]] $Pattern, [string] $Downloads) {
    [string] $folder = New-EmptyFolder (Join-Path $Downloads $Commit.Substring(0, 10))
    Write-Host "Fetching from $Repository"
    Invoke-Git $folder 'init', '--quiet'
    Invoke-Git $folder 'remote', 'add', 'origin', "https://github.com/$Repository"
    Invoke-Git $folder (@('sparse-checkout', 'set', '--no-cone') + $Pattern)
    Invoke-Git $folder 'fetch', '--quiet', '--depth=1', '--filter=blob:none', 'origin', $Commit
    Invoke-Git $folder 'checkout', '--quiet', $Commit
    $folder
}

function Write-Line([string] $Path, [string[]] $Line) {
    $null = [IO.Directory]::CreateDirectory([IO.Path]::GetDirectoryName($Path))
    [IO.File]::WriteAllText($Path, ($Line -join "`n") + "`n")
}
