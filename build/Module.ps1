# Builds the module into out/LmAdapt.

function Invoke-Dotnet {
    param([Parameter(Mandatory)] [string[]] $Arguments)
    & dotnet @Arguments
    if ($LASTEXITCODE -ne 0) { throw "dotnet $($Arguments[0]) failed with exit code $LASTEXITCODE." }
}

function ConvertTo-FormatXml {
    param([Parameter(Mandatory)] [string] $ViewFolder)
    $views = foreach ($file in Get-ChildItem -LiteralPath $ViewFolder -Filter *.psd1 | Sort-Object Name) {
        $table = Import-PowerShellDataFile -LiteralPath $file.FullName
        foreach ($type in $table.Keys | Sort-Object) {
            $items = foreach ($column in $table[$type]) {
                $name, $format = $column -split ':', 2
                $formatXml = if ($format) { "<FormatString>{0:$format}</FormatString>" }
                "<TableColumnItem><PropertyName>$name</PropertyName>$formatXml</TableColumnItem>"
            }
            "<View><Name>$type</Name><ViewSelectedBy><TypeName>$type</TypeName></ViewSelectedBy><TableControl><TableRowEntries><TableRowEntry>" +
            "<TableColumnItems>$(-join $items)</TableColumnItems></TableRowEntry></TableRowEntries></TableControl></View>"
        }
    }
    "<?xml version=`"1.0`" encoding=`"utf-8`"?>`n<Configuration><ViewDefinitions>`n$($views -join "`n")`n</ViewDefinitions></Configuration>`n"
}

function Build-Module {
    param([Parameter(Mandatory)] [string] $Root, [Parameter(Mandatory)] [string[]] $Framework)
    $module = Join-Path $Root 'out/LmAdapt'
    if (Test-Path -LiteralPath $module) { Remove-Item -LiteralPath $module -Recurse -Force }
    foreach ($target in $Framework) {
        $engine = New-Item -ItemType Directory -Path "$module/$target"
        $libraries = New-Item -ItemType Directory -Path "$engine/Libraries"
        foreach ($project in 'Cmdlets', 'Libraries') {
            Invoke-Dotnet 'build', "$Root/src/LmAdapt.$project", '--framework', $target, '--verbosity', 'quiet', '-consoleLoggerParameters:NoSummary'
        }
        Get-ChildItem -LiteralPath "$Root/artifacts/bin/LmAdapt.Cmdlets/release_$target" -Filter *.dll | Copy-Item -Destination $engine
        Get-ChildItem -LiteralPath "$Root/artifacts/bin/LmAdapt.Libraries/release_$target" -Filter *.dll |
            Where-Object { -not (Test-Path -LiteralPath "$engine/$($_.Name)") } | Copy-Item -Destination $libraries
    }
    Copy-Item -LiteralPath "$Root/module/LmAdapt.psd1" -Destination $module
    [IO.File]::WriteAllText("$module/LmAdapt.Format.ps1xml", (ConvertTo-FormatXml "$Root/module/Views"))
}
