%% erlang:decode_packet/3.
-module(packets).
-export([main/1]).
-import(calls, [below/1, pick/1, some/2, times/2, any/1, rarely/2, show/3]).

main(Seed) ->
    calls:seed(Seed),
    times(5000, fun() ->
        {Type, Parts} = any([fun framed/0, fun start_line/0, fun header/0]),
        Whole = iolist_to_binary(Parts),
        Cut = binary:part(Whole, 0, below(byte_size(Whole) + 1)),
        show(erlang, decode_packet, [rarely([x, 3], Type), rarely([Cut, Cut, Cut, x], Whole), options()])
    end),
    ok.

options() ->
    Option = fun() -> rarely([x, {packet_size, -1}], {pick([packet_size, line_length, line_length, line_delimiter]), below(30)}) end,
    pick([[], [], some(2, Option)]).

framed() ->
    {pick([0, raw, 1, 2, 4, sunrm, cdr, fcgi, tpkt, ssl_tls, asn1, asn1, line]),
     [pick(["", "", "", "GIOP"]), some(16, fun() -> pick([0, 0, 0, 0, 1, 1, 2, 3, 5, 10, 31, 128, 129, 130, 133, 255]) end)]}.

blank() -> rarely(["", "\t", "  "], " ").

ending() -> pick(["\r\n", "\r\n", "\n", " \r\n", "\r\nnext", "\nx"]).

version() -> rarely(["HTTP/1", "HTTP/x.1", "http/1.1", "HTTP/1.1x", "", "HTTP/12.34", "HTTP/1."], "HTTP/1.1").

start_line() ->
    Target = pick(["/", "/a?b", "*", "*a", "http://h", "https://h:80/p", "http://h:x/", "HTTP://h/", "http://[::1]:8/",
                   "http://[::1]", "h:80", "name", "ftp://h", "", "http://h:", "http:/h"]),
    {pick([http, http_bin]),
     [pick([[pick(["GET", "POST", "get", "PATCH", "", "G(T"]), blank(), Target, blank(), version()],
            [version(), blank(), pick(["200", "7", "", "2x"]), blank(), pick(["OK", "Not Found", ""])], ""]),
      ending()]}.

header() ->
    Name = pick(["Host", "content-length", "COOKIE", "x-my--field", "Proxy-Connection", "etag", "", "a b", "-a", "é",
                 "WWW-Authenticate", "a\d", lists:duplicate(49 + below(3), $a)]),
    {pick([httph, httph_bin]),
     [rarely([""], [Name, rarely([" ", "\t"], ""), rarely([""], ":"), blank(), pick(["v", "", "a: b ", "a\r\n b"])]), ending()]}.
