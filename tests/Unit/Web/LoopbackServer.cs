#nullable disable
// The Pester tests compile this file too, with Add-Type, so it keeps to C# 5 and names its own namespaces.
#pragma warning disable
using System;
using System.Collections.Concurrent;
using System.Diagnostics;
using System.IO;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Threading;

namespace LmAdapt.Tests.Web
{
    /// <summary>An HTTP server on a free loopback port. A path without a reply gets 404.</summary>
    public sealed class LoopbackServer : IDisposable
    {
        private readonly TcpListener listener = new TcpListener(IPAddress.Loopback, 0);
        private readonly ConcurrentDictionary<string, Action<string, Stream>> routes = new ConcurrentDictionary<string, Action<string, Stream>>();
        private readonly ConcurrentQueue<Request> requests = new ConcurrentQueue<Request>();
        private readonly Stopwatch clock = Stopwatch.StartNew();

        public LoopbackServer()
        {
            listener.Start();
            Address = "http://" + listener.LocalEndpoint;
            new Thread(Accept) { IsBackground = true }.Start();
        }

        public string Address { get; private set; }

        public Request[] Requests { get { return requests.ToArray(); } }

        public static void Reply(Stream stream, int status, byte[] body, params string[] headers)
        {
            string lines = string.Concat(Array.ConvertAll(headers, header => header + "\r\n"));
            byte[] head = Encoding.ASCII.GetBytes("HTTP/1.1 " + status + " Status\r\nConnection: close\r\nContent-Length: " + body.Length + "\r\n" + lines + "\r\n");
            stream.Write(head, 0, head.Length);
            stream.Write(body, 0, body.Length);
        }

        /// <summary>Answers a path with a handler of the request's target and the connection. Gives the path's address.</summary>
        public string Handle(string path, Action<string, Stream> handler)
        {
            routes[path] = handler;
            return Address + path;
        }

        public string Serve(string path, int status, byte[] body, params string[] headers)
        {
            return Handle(path, (target, stream) => Reply(stream, status, body, headers));
        }

        public string Page(string path, string type, string text)
        {
            return Serve(path, 200, Encoding.UTF8.GetBytes(text), "Content-Type: " + type);
        }

        public void Dispose()
        {
            listener.Stop();
        }

        private void Accept()
        {
            try
            {
                while (true)
                {
                    TcpClient client = listener.AcceptTcpClient();
                    new Thread(() => Answer(client)) { IsBackground = true }.Start();
                }
            }
            catch (Exception)
            {
                // The listener was stopped.
            }
        }

        private void Answer(TcpClient client)
        {
            try
            {
                using (client)
                {
                    var reader = new StreamReader(client.GetStream());
                    var request = new Request { Target = reader.ReadLine().Split(' ')[1], Time = clock.Elapsed };
                    for (string line; !string.IsNullOrEmpty(line = reader.ReadLine());) request.Headers += line + "\n";
                    requests.Enqueue(request);
                    Action<string, Stream> handler;
                    if (routes.TryGetValue(request.Target.Split('?')[0], out handler)) handler(request.Target, client.GetStream());
                    else Reply(client.GetStream(), 404, new byte[0]);
                }
            }
            catch (Exception)
            {
                // The client hung up.
            }
        }

        public sealed class Request
        {
            public string Target { get; set; }

            public string Headers { get; set; }

            public TimeSpan Time { get; set; }
        }
    }
}
