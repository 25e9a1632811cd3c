<#
.SYNOPSIS
Compiles the Markdown help into MAML and an about topic. Syntax, types and defaults come from the cmdlets themselves.
#>
param(
    [Parameter(Mandatory)] [Management.Automation.CmdletInfo[]] $Cmdlets,
    [Parameter(Mandatory)] [string] $Docs,
    [Parameter(Mandatory)] [string] $Destination
)
$ErrorActionPreference = 'Stop'
Set-StrictMode -Version 3
. (Join-Path $PSScriptRoot HelpPage.ps1)

[hashtable] $namespaces = @{
    maml    = 'http://schemas.microsoft.com/maml/2004/10'
    command = 'http://schemas.microsoft.com/maml/dev/command/2004/10'
    dev     = 'http://schemas.microsoft.com/maml/dev/2004/10'
}

# Content is the element's text, or a script block that writes its children.
function Write-Element([string] $Name, [object] $Content, [Collections.IDictionary] $Attributes = @{}) {
    [string] $prefix, [string] $localName = $Name.Split(':')
    $writer.WriteStartElement($prefix, $localName, $namespaces[$prefix])
    foreach ($key in $Attributes.Keys) { $writer.WriteAttributeString($key, $Attributes[$key]) }
    if ($Content -is [scriptblock]) { & $Content } else { $writer.WriteString($Content) }
    $writer.WriteEndElement()
}

function Write-Paragraph([string] $Name, [string[]] $Paragraphs) {
    Write-Element $Name { foreach ($paragraph in $Paragraphs) { Write-Element maml:para $paragraph } }
}

function Get-DefaultValue([object] $Instance, [string] $ParameterName) {
    [Reflection.PropertyInfo] $property = $Instance.GetType().GetProperty($ParameterName)
    [object[]] $values = @(if ($property -and $property.CanRead) { $property.GetValue($Instance) })
    # A zero, an empty or the largest value stands for "not given".
    [object[]] $shown = @($values | Where-Object { $_ -is [enum] -or (($_ -is [ValueType] -or $_ -is [string]) -and $_ -and $_ -ne [int]::MaxValue) })
    # A default that depends on the machine or on chance is told in the parameter's text.
    [bool] $isFixed = $ParameterName -ne 'ThrottleLimit' -and $shown -and "$shown" -eq "$($property.GetValue([Activator]::CreateInstance($Instance.GetType())))"
    if ($isFixed) { "$shown" } else { 'None' }
}

function Write-Parameter([Management.Automation.CommandParameterInfo] $Parameter, [string[]] $Text, [object] $Instance, [bool] $IsRequired) {
    [type] $type = [Nullable]::GetUnderlyingType($Parameter.ParameterType)
    if (-not $type) { $type = $Parameter.ParameterType }
    [string[]] $binding = @(if ($Parameter.ValueFromPipeline) { 'ByValue' }; if ($Parameter.ValueFromPipelineByPropertyName) { 'ByPropertyName' })
    Write-Element command:parameter -Attributes ([ordered] @{
            required      = "$IsRequired".ToLowerInvariant()
            globbing      = "$([bool] @($Parameter.Attributes | Where-Object { $_ -is [SupportsWildcards] }))".ToLowerInvariant()
            pipelineInput = if ($binding) { "True ($($binding -join ', '))" } else { 'False' }
            position      = if ($Parameter.Position -ge 0) { $Parameter.Position } else { 'named' }
            aliases       = if ($Parameter.Aliases.Count) { $Parameter.Aliases -join ', ' } else { 'none' }
        }) -Content {
        Write-Element maml:name $Parameter.Name
        Write-Paragraph maml:description $Text
        if ($type.IsEnum) {
            Write-Element command:parameterValueGroup { foreach ($choice in $type.GetEnumNames()) { Write-Element command:parameterValue $choice @{ required = 'false' } } }
        }
        if ($type -ne [switch]) { Write-Element command:parameterValue $type.Name @{ required = 'true' } }
        Write-Element dev:type { Write-Element maml:name $type.Name }
        Write-Element dev:defaultValue (Get-DefaultValue $Instance $Parameter.Name)
    }
}

function Write-TypeList([string] $Item, [string[]] $TypeNames) {
    Write-Element "${Item}s" { foreach ($typeName in $TypeNames | Select-Object -Unique) { Write-Element $Item { Write-Element dev:type { Write-Element maml:name $typeName } } } }
}

function Write-Example([object[]] $Examples) {
    [int] $number = 0
    foreach ($example in $Examples) {
        $number++
        Write-Element command:example {
            Write-Element maml:title "--- Example ${number}: $($example.Title) ---"
            Write-Element dev:code $example.Code
            Write-Paragraph dev:remarks ($example.Remarks + '')
        }
    }
}

function Write-Command([Management.Automation.CmdletInfo] $Command, [pscustomobject] $Page, [hashtable] $SharedText) {
    [object] $instance = [Activator]::CreateInstance($Command.ImplementingType)
    [hashtable] $texts = $SharedText.Clone()
    foreach ($key in $Page.Parameters.Keys) { $texts[$key] = $Page.Parameters[$key] }
    [scriptblock] $isOwn = { $_.Name -notin [Management.Automation.Cmdlet]::CommonParameters }
    [object[]] $all = @($Command.ParameterSets.Parameters | Where-Object $isOwn)
    Write-Element command:details {
        Write-Element command:name $Command.Name
        Write-Element command:verb $Command.Verb
        Write-Element command:noun $Command.Noun
        Write-Paragraph maml:description $Page.Synopsis
    }
    Write-Paragraph maml:description $Page.Description
    Write-Element command:syntax {
        foreach ($set in $Command.ParameterSets) {
            Write-Element command:syntaxItem {
                Write-Element maml:name $Command.Name
                [object[]] $own = @($set.Parameters | Where-Object $isOwn)
                foreach ($each in @($own | Where-Object Position -GE 0 | Sort-Object Position) + @($own | Where-Object Position -LT 0)) {
                    Write-Parameter $each @() $instance $each.IsMandatory
                }
            }
        }
    }
    Write-Element command:parameters {
        foreach ($each in $all | Sort-Object Name -Unique) {
            [int] $requiringSets = @($all | Where-Object { $_.Name -eq $each.Name -and $_.IsMandatory }).Count
            Write-Parameter $each $texts[$each.Name] $instance ($requiringSets -eq $Command.ParameterSets.Count)
        }
    }
    Write-TypeList command:inputType @($all | Where-Object ValueFromPipeline | ForEach-Object { $_.ParameterType.FullName })
    Write-TypeList command:returnValue @($Command.OutputType | ForEach-Object Name)
    Write-Element command:examples { Write-Example $Page.Examples }
    Write-Element command:relatedLinks { Write-Element maml:navigationLink { Write-Element maml:linkText about_LmAdapt } }
}

# About topics are plain text, which Get-Help does not wrap.
function ConvertTo-AboutTopic([string] $Path) {
    foreach ($block in Read-MarkdownBlock $Path) {
        if ($block.Level -eq 1) { 'TOPIC'; "    $($block.Text)" }
        elseif ($block.Level) { $block.Text.ToUpperInvariant(); continue }
        elseif ($null -ne $block.Fence) { $block.Text -split '\n' -replace '^', '        ' }
        else { [regex]::Matches($block.Text, '\S.{0,75}(?=\s|$)|\S+') | ForEach-Object { "    $($_.Value)" } }
        ''
    }
}

[string] $folder = [IO.Directory]::CreateDirectory($Destination).FullName
[IO.File]::WriteAllLines((Join-Path $folder about_LmAdapt.help.txt), [string[]] (ConvertTo-AboutTopic (Join-Path $Docs about_LmAdapt.md)), [Text.Encoding]::UTF8)

[hashtable] $shared = (Read-HelpPage (Join-Path $Docs common-parameters.md)).Parameters
[Xml.XmlWriter] $writer = [Xml.XmlWriter]::Create((Join-Path $folder LmAdapt.Cmdlets.dll-Help.xml), [Xml.XmlWriterSettings] @{ Indent = $true; NewLineChars = "`n" })
try {
    $writer.WriteStartElement('helpItems', 'http://msh')
    $writer.WriteAttributeString('schema', 'maml')
    foreach ($prefix in $namespaces.Keys | Sort-Object) { $writer.WriteAttributeString('xmlns', $prefix, $null, $namespaces[$prefix]) }
    foreach ($cmdlet in $Cmdlets) {
        [string] $pagePath = [IO.Path]::Combine($Docs, 'cmdlets', "$($cmdlet.Name).md")
        if (Test-Path -LiteralPath $pagePath) { Write-Element command:command { Write-Command $cmdlet (Read-HelpPage $pagePath) $shared } }
    }
}
finally { $writer.Dispose() }
