# Nothing is written anywhere.
def debug: .;
def debug(message): (message as $_ | empty), .;
def stderr: .;

def have_decnum: true;
def have_literal_numbers: true;
def infinite: 1.7976931348623157e308;
def nan: null;
def isnan: . == null;
def isinfinite: isnumber and abs >= infinite;
def isfinite: isnumber and abs < infinite;
def isnormal: isfinite and abs >= 2.2250738585072014e-308;
def finites: select(isfinite);
def normals: select(isnormal);

def toboolean:
  if isboolean then .
  elif . == "true" or . == "false" then . == "true"
  else _fault("only \"true\" and \"false\" can be made booleans") end;

def limit($count; f): _limit($count | _count("limit"); f);
def skip($count; f): _skip($count | _count("skip") | floor; f);
def nth($count; f): first(_skip($count | _count("nth") | floor; f));
def range($from; $upto; $by): if $by == 0 then empty else _range($from; $upto; $by) end;
def range($from; $upto): _range($from | _bound; $upto | _bound; 1);
def range($upto): _range(0; $upto | _bound; 1);

def in(container): . as $key | container | has($key);
def inside(whole): . as $part | whole | contains($part);
def index($part): indices($part) | first;
def rindex($part): indices($part) | .[-1:] | first;
def IN(candidates): any(candidates == .; .);
def IN(source; candidates): any(source == candidates; .);
def INDEX(rows; key): reduce rows as $row ({}; .[$row | key | tostring] = $row);
def INDEX(key): INDEX(.[]; key);
def JOIN($table; rows; key): rows | [., $table[key]];
def JOIN($table; rows; key; join): JOIN($table; rows; key) | join;
def JOIN($table; key): [JOIN($table; .[]; key)];

def sort_by(f): _sort_by(map([f]));
def group_by(f): _group_by(map([f]));
def unique_by(f): group_by(f) | map(first);
def unique: _group_by(.) | map(first);
def transpose: . as $rows | [range(map(length) | max // 0) as $at | $rows | map(.[$at])];
def flatten($depth):
  def spread($left): .[] | if isarray and $left != 0 then spread($left - 1) end;
  [spread($depth | _count("flatten"))];
def flatten: flatten(1e18);
def combinations: if length == 0 then [] else first[] as $head | [$head] + (.[1:] | combinations) end;
def combinations(count): [range(count) as $_ | .] | combinations;

def getpath($path): reduce ($path | _path)[] as $key (.; .[$key]);
def del(f): delpaths([path(f)]);
def paths: _skip(1; path(..));
def paths(f): path(.. | select(f)) | select(. != []);
def leaf_paths: paths(scalars);
def pick(f): . as $whole | reduce path(f) as $path (null; setpath($path; $whole | getpath($path)));
def from_entries:
  reduce .[] as $entry ({};
    . + ($entry | {(.key // .Key // .name // .Name): (if has("value") then .value else .Value end)}));
def with_entries(f): to_entries | map(f) | from_entries;

def tostream:
  def events($path):
    if (isarray or isobject) and length > 0 then
      keys_unsorted as $keys | ($keys[] as $key | .[$key] | events($path + [$key])), [$path + [$keys[-1]]]
    else [$path, .] end;
  events([]);
def fromstream(events):
  foreach events as $event ({};
    if .whole then {} end
    | if $event | length == 2
      then setpath(["value"] + $event[0]; $event[1]) | .whole = ($event[0] | length == 0)
      else .whole = ($event[0] | length == 1) end;
    select(.whole) | .value);
def truncate_stream($depth; events): events | select(.[0] | length > $depth) | .[0] |= .[$depth:];
def truncate_stream(events): . as $depth | null | truncate_stream($depth; events);

def split($separator): if isstring then . / $separator else _fault("split needs a string") end;
def trimstr($affix): ltrimstr($affix) | rtrimstr($affix);
def @text: tostring;
def @json: tojson;
def format($name):
  if $name == "text" then @text elif $name == "json" then @json elif $name == "html" then @html
  elif $name == "uri" then @uri elif $name == "urid" then @urid elif $name == "sh" then @sh
  elif $name == "csv" then @csv elif $name == "tsv" then @tsv
  elif $name == "base64" then @base64 elif $name == "base64d" then @base64d
  else _fault("format needs the name of a format, such as \"csv\"") end;
