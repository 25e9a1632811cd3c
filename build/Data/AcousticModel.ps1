# The small Zipformer. Its encoder pads before each of six downsamplings in a way that ONNX Runtime refuses, so those steps are
# taken out of the graph. No weight changes. An ONNX file is a protocol buffer, of which only the framing is needed here.

[hashtable] $OnnxField = @{ Graph = 7; Node = 1; Shape = 13; Input = 1; Name = 3 }

function Read-Varint([IO.Stream] $Stream) {
    [long] $value = 0
    for ([int] $shift = 0; ; $shift += 7) {
        [long] $byte = $Stream.ReadByte()
        $value = $value -bor (($byte -band 127) -shl $shift)
        if ($byte -lt 128) { return $value }
    }
}

function Write-Varint([IO.Stream] $Stream, [long] $Value) {
    for (; $Value -ge 128; $Value = $Value -shr 7) { $Stream.WriteByte(($Value -band 127) -bor 128) }
    $Stream.WriteByte($Value)
}

# The fields of a message, each with its Number and a Value that is a number or bytes.
function Read-Message([byte[]] $Bytes) {
    [IO.BinaryReader] $reader = [IO.BinaryReader]::new([IO.MemoryStream]::new($Bytes))
    while ($reader.BaseStream.Position -lt $Bytes.Length) {
        [long] $tag = Read-Varint $reader.BaseStream
        [object] $value = Read-Varint $reader.BaseStream
        if (($tag -band 7) -eq 2) { $value = $reader.ReadBytes($value) }
        [pscustomobject] @{ Number = $tag -shr 3; Value = $value }
    }
}

function Write-Message([object[]] $Field) {
    [IO.MemoryStream] $stream = [IO.MemoryStream]::new()
    foreach ($each in $Field) {
        if ($each.Value -is [byte[]]) {
            Write-Varint $stream (($each.Number -shl 3) -bor 2)
            Write-Varint $stream $each.Value.Length
            $stream.Write($each.Value, 0, $each.Value.Length)
        }
        else {
            Write-Varint $stream ($each.Number -shl 3)
            Write-Varint $stream $each.Value
        }
    }
    , $stream.ToArray()
}

function Get-Field([object[]] $Field, [int] $Number) { $Field.Where({ $_.Number -eq $Number }, 'First')[0] }

# Each padding is a Slice and a Concat that feed a Reshape, which now takes what was padded. Stored shapes would no longer fit.
function Remove-Padding([object[]] $Graph) {
    [byte[]] $unpadded = $null
    foreach ($field in $Graph.Where({ $_.Number -ne $OnnxField.Shape })) {
        if ($field.Number -ne $OnnxField.Node) { $field; continue }
        [object[]] $node = Read-Message $field.Value
        [string] $name = [Text.Encoding]::UTF8.GetString((Get-Field $node $OnnxField.Name).Value)
        [object] $firstInput = Get-Field $node $OnnxField.Input
        if ($name -match '^/downsample[^/]*/(Slice|Concat_1)$') {
            $unpadded = $firstInput.Value
            continue
        }
        if ($name -match '^/downsample[^/]*/Reshape_1$') {
            $firstInput.Value = $unpadded
            $field.Value = Write-Message $node
        }
        $field
    }
}

function Write-AcousticModel([string] $Folder, [string] $Downloads) {
    [string] $repository = 'Ishabdullah/private-agent'
    [string[]] $patterns = 'encoder.int8.onnx', 'decoder.onnx', 'tokens.txt' | ForEach-Object { "/assets/kws/$_" }
    [string] $first = Get-RepositoryFile $repository 20545a10d294cfc05d554870b3afbce2f629240d $patterns $Downloads
    [string] $second = Get-RepositoryFile $repository fbd6abed4f8e18aa6a38570647ed6d060f1db0d8 '/assets/kws/joiner.onnx' $Downloads
    Copy-Item -LiteralPath "$first/assets/kws/decoder.onnx", "$first/assets/kws/tokens.txt", "$second/assets/kws/joiner.onnx" $Folder

    [object[]] $model = Read-Message ([IO.File]::ReadAllBytes("$first/assets/kws/encoder.int8.onnx"))
    [object] $graph = Get-Field $model $OnnxField.Graph
    $graph.Value = Write-Message (Remove-Padding (Read-Message $graph.Value))
    [IO.File]::WriteAllBytes("$Folder/encoder.int8.onnx", (Write-Message $model))
}
