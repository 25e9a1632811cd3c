# Builds the module into out/LmAdapt.

. "$PSScriptRoot/Companion.ps1"

function ConvertTo-TableView([string] $TypeName, [string[]] $Columns) {
    [string] $headers = ''
    [string] $items = ''
    foreach ($column in $Columns) {
        [string] $name, [string] $format = $column -split ':', 2
        # Left to itself, PowerShell shows only the first four members of a list.
        [string] $value = if ($name -eq 'NGramCount') { "<ScriptBlock>`$_.$name -join ' / '</ScriptBlock>" } else { "<PropertyName>$name</PropertyName>" }
        $headers += "<TableColumnHeader><Label>$name</Label></TableColumnHeader>"
        $items += "<TableColumnItem>$value$(if ($format) { "<FormatString>{0:$format}</FormatString>" })</TableColumnItem>"
    }
    "<View><Name>$TypeName</Name><ViewSelectedBy><TypeName>$TypeName</TypeName></ViewSelectedBy><TableControl><TableHeaders>$headers</TableHeaders>" +
    "<TableRowEntries><TableRowEntry><Wrap/><TableColumnItems>$items</TableColumnItems></TableRowEntry></TableRowEntries></TableControl></View>"
}

# A .psd1 file lists the columns of tables; an .xml file is one <View> written out.
function Get-FormatXml([string] $ViewFolder) {
    '<?xml version="1.0" encoding="utf-8"?>'
    '<Configuration><ViewDefinitions>'
    foreach ($file in Get-ChildItem -LiteralPath $ViewFolder | Sort-Object Name) {
        if ($file.Extension -eq '.xml') { [IO.File]::ReadAllText($file.FullName); continue }
        [hashtable] $tables = Import-PowerShellDataFile -LiteralPath $file.FullName
        foreach ($typeName in $tables.Keys | Sort-Object) { ConvertTo-TableView $typeName $tables[$typeName] }
    }
    '</ViewDefinitions></Configuration>'
}

# The cmdlets and the engine go into the framework's folder, and third-party libraries apart into Libraries.
function Copy-Assembly([string] $Framework) {
    [string] $engine = Join-Path $BuiltModule $Framework
    [string] $libraries = New-EmptyFolder (Join-Path $engine Libraries)
    Get-ChildItem -LiteralPath "$Root/artifacts/bin/LmAdapt.Cmdlets/release_$Framework" -Filter *.dll | Copy-Item -Destination $engine
    foreach ($project in 'Libraries', 'Onnx') {
        [string[]] $leftOut = @('onnxruntime.dll') + (Get-ChildItem -LiteralPath $engine -Recurse -File).Name
        Get-ChildItem -LiteralPath "$Root/artifacts/bin/LmAdapt.$project/release_$Framework" -Filter *.dll |
            Where-Object Name -NotIn $leftOut | Copy-Item -Destination $libraries
    }
}

function Build-Module([string[]] $Framework, [string[]] $Runtime = @()) {
    foreach ($project in 'Cmdlets', 'Libraries', 'Onnx') { Build-Project "src/LmAdapt.$project" @(if ($Framework.Count -eq 1) { '--framework', $Framework[0] }) }
    $null = New-EmptyFolder $BuiltModule
    foreach ($target in $Framework) { Copy-Assembly $target }
    Get-Item -LiteralPath "$Root/module/LmAdapt.psd1", "$Root/LICENSE", "$Root/samples", "$Root/recipes" -ErrorAction Ignore | Copy-Item -Destination $BuiltModule -Recurse
    [IO.File]::WriteAllLines("$BuiltModule/LmAdapt.Format.ps1xml", [string[]] (Get-FormatXml "$Root/module/Views"))
    if ('net8.0' -in $Framework) { Invoke-Script "$Root/build/Complete-Module.ps1" '-Module', $BuiltModule }
    Write-Host "Built $BuiltModule"
    foreach ($platform in @(Get-OwnPlatform) + $Runtime | Select-Object -Unique) { Write-Host "Built $(Build-Companion $platform)" }
}
