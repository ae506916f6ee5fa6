-module(shapes).
-export([hidden/0, circle/0]).
-export_record([circle]).
-record #circle{radius, unit = cm}.
-record #secret{code = 7}.
hidden() -> #secret{}.
circle() -> #circle{radius = 1}.
