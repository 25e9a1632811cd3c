# A server on loopback that is a SearXNG service and the one page that it finds. The action gets its address.
function Use-WebServer([string[]] $Sentence, [scriptblock] $Action) {
    $listener = [Net.Sockets.TcpListener]::new([ipaddress]::Loopback, 0)
    $listener.Start()
    $address = "http://127.0.0.1:$($listener.LocalEndpoint.Port)"
    $serve = {
        param([Net.Sockets.TcpListener] $Listener, [string] $Address, [string] $Page)
        while ($true) {
            $client = $Listener.AcceptTcpClient()
            $reader = [IO.StreamReader]::new($client.GetStream())
            $request = $reader.ReadLine()
            while ($reader.ReadLine()) { continue }
            $status, $type, $body = switch -Wildcard ($request) {
                'GET /search*' { 200, 'application/json', "{ `"results`": [{ `"url`": `"$Address/page`" }] }" }
                'GET /page*' { 200, 'text/html', $Page }
                default { 404, 'text/plain', 'none' }
            }
            $reply = "HTTP/1.1 $status Done`r`nContent-Type: $type`r`nContent-Length: $($body.Length)`r`nConnection: close`r`n`r`n$body"
            $client.GetStream().Write([Text.Encoding]::ASCII.GetBytes($reply))
            $client.Dispose()
        }
    }
    $page = "<html><body><p>$($Sentence -join '</p><p>')</p></body></html>"
    $server = [powershell]::Create().AddScript("trap { break }; & { $serve } @args").AddArgument($listener).AddArgument($address).AddArgument($page)
    $null = $server.BeginInvoke()
    try { & $Action $address }
    finally {
        $listener.Stop()
        $server.Dispose()
    }
}
