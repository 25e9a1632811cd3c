# Writes lines with LF ends, and makes the file's folder if it is missing.
function Write-File([string] $Path, [string[]] $Line) {
    $null = New-Item $Path -Force -Value (($Line -join "`n") + "`n")
}
