# Reaches the decoder's parts, which no cmdlet shows, so that the encoder can run alone and once.
. "$PSScriptRoot/Recording.Common.ps1"

function Get-EngineType([string] $Name) { [LmAdapt.Runtime.Job].Assembly.GetType("LmAdapt.Speech.$Name", $true) }

[LmAdapt.Runtime.Job] $Job = [LmAdapt.Runtime.Job]::new()
[object] $Transducer = (Get-EngineType Transducer).GetMethod('Open', [type[]] @([string], [LmAdapt.Runtime.Job])).Invoke($null, @($AcousticModel, $Job))

function Read-Sample([string] $Path) { , (Get-EngineType AudioReader).GetMethod('ReadAll').Invoke($null, @($Path, 16000, $Job)) }

# Transducer.Encode takes a span, which PowerShell cannot pass, so a compiled expression passes it.
function New-Encoder {
    [type] $expression = [Linq.Expressions.Expression]
    [Reflection.MethodInfo] $encode = $Transducer.GetType().GetMethod('Encode')
    [Linq.Expressions.ParameterExpression] $samples = $expression::Parameter([float[]])
    [Linq.Expressions.Expression] $span = $expression::Convert($samples, $encode.GetParameters()[0].ParameterType)
    [Linq.Expressions.Expression] $call = $expression::Call($expression::Constant($Transducer), $encode, $span, $expression::Constant($Job))
    $expression::Lambda([Func[float[], object]], $call, [Linq.Expressions.ParameterExpression[]] @($samples)).Compile()
}

# The word errors in lines of "id words", against the same utterances of the reference.
function Measure-Line([string[]] $Line, [string[]] $Reference) {
    [string] $folder = Get-BenchFolder
    [string[]] $ids = $Line -replace ' .*'
    [string[]] $said = Get-Content -LiteralPath $Reference | Where-Object { ($_ -replace ' .*') -in $ids }
    Set-Content -LiteralPath "$folder/said.trn" ($said -replace '^(\S+) ?(.*)', '$2 ($1)')
    Set-Content -LiteralPath "$folder/heard.trn" ($Line -replace '^(\S+) ?(.*)', '$2 ($1)')
    Measure-WordErrorRate "$folder/said.trn" "$folder/heard.trn"
}
