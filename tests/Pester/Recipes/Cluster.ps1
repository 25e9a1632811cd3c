# A Slurm cluster on loopback, with its own key, ports and state: two small nodes, and one that claims the size of the manual's examples.

function Start-Cluster {
    $root = Join-Path ([IO.Path]::GetTempPath()) "slurm-$([guid]::NewGuid().ToString('N').Substring(0, 8))"
    $null = New-Item -ItemType Directory -Path "$root/state", "$root/spool/n1", "$root/spool/n2", "$root/spool/large"
    $listeners = 1..4 | ForEach-Object { [Net.Sockets.TcpListener]::new([ipaddress]::Loopback, 0) }
    $ports = $listeners | ForEach-Object { $_.Start(); $_.LocalEndpoint.Port }
    $listeners | ForEach-Object Stop
    $user = [Environment]::UserName
    Set-Content -LiteralPath "$root/slurm.conf" @"
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$($ports[0])
SlurmUser=$user
SlurmdUser=$user
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/munge
AuthInfo=socket=$root/munge.sock
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
ReturnToService=2
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
StateSaveLocation=$root/state
SlurmdSpoolDir=$root/spool/%n
SlurmctldPidFile=$root/controller.pid
SlurmdPidFile=$root/%n.pid
SlurmctldLogFile=$root/controller.log
SlurmdLogFile=$root/%n.log
NodeName=n1 NodeHostname=localhost NodeAddr=127.0.0.1 Port=$($ports[1]) CPUs=1 RealMemory=1000
NodeName=n2 NodeHostname=localhost NodeAddr=127.0.0.1 Port=$($ports[2]) CPUs=1 RealMemory=1000
NodeName=large NodeHostname=localhost NodeAddr=127.0.0.1 Port=$($ports[3]) CPUs=4 RealMemory=8192
PartitionName=cpu Nodes=large State=UP
PartitionName=usual Nodes=n1,n2 Default=YES State=UP
PartitionName=other Nodes=n1,n2 State=UP
PartitionName=closed Nodes=n1,n2 State=DOWN
"@
    $cluster = [pscustomobject]@{ Root = $root; Earlier = $env:SLURM_CONF }
    $env:SLURM_CONF = "$root/slurm.conf"
    try {
        & /usr/sbin/mungekey --create --keyfile="$root/munge.key"
        & /usr/sbin/munged --key-file="$root/munge.key" --socket="$root/munge.sock" --pid-file="$root/munge.pid" --log-file="$root/munge.log" --seed-file="$root/munge.seed"
        if ($LASTEXITCODE -ne 0) { throw 'munged did not start.' }
        & /usr/sbin/slurmctld -c
        'n1', 'n2', 'large' | ForEach-Object { & /usr/sbin/slurmd -N $_ }
        Wait-Until { (& sinfo --noheader --partition=usual --states=idle --format=%D) -eq '2' }
        $cluster
    }
    catch {
        Stop-Cluster $cluster
        throw
    }
}

function Stop-Cluster {
    param([Parameter(Mandatory)] [psobject] $Cluster)
    if (Test-Path -LiteralPath "$($Cluster.Root)/controller.pid") { & scancel --me }
    foreach ($file in Get-ChildItem -LiteralPath $Cluster.Root -Filter *.pid) {
        Stop-Process -Id (Get-Content -LiteralPath $file.FullName) -Force -ErrorAction SilentlyContinue
    }
    $env:SLURM_CONF = $Cluster.Earlier
    Remove-Item -LiteralPath $Cluster.Root -Recurse -Force -ErrorAction SilentlyContinue
}
