# Nothing is written anywhere.
def debug: .;
def debug(message): .;
def stderr: .;

def have_decnum: true;
def have_literal_numbers: true;
def infinite: 1.7976931348623157e308;
def nan: null;
def isnan: . == null;
def isinfinite: abs >= infinite;
def isnormal: isnumber and abs >= 2.2250738585072014e-308 and abs < infinite;
def finites: numbers | select(isinfinite | not);
def normals: select(isnormal);

def toboolean:
  if isboolean then .
  elif . == "true" or . == "false" then . == "true"
  else error("only \"true\" and \"false\" can be made booleans") end;

def in(container): . as $key | container | has($key);
def inside(whole): . as $part | whole | contains($part);
def index($part): indices($part) | first;
def rindex($part): indices($part) | last;
def IN(candidates): . as $x | any(candidates; . == $x);
def IN(source; candidates): any(source; IN(candidates));
def INDEX(rows; key): reduce rows as $row ({}; .[$row | key | tostring] = $row);
def INDEX(key): INDEX(.[]; key);

def sort_by(f): _sort_by(map([f]));
def group_by(f): _group_by(map([f]));
def unique_by(f): group_by(f) | map(first);
def unique: _group_by(.) | map(first);
def transpose: . as $rows | [range(map(length) | max // 0) as $at | $rows | map(.[$at])];
def flatten($depth):
  def spread($left): .[] | if isarray and $left > 0 then spread($left - 1) end;
  if $depth < 0 then error("flatten needs a depth of 0 or more") else [spread($depth)] end;
def flatten: flatten(1e18);

def _by_paths(f): getpath([path(f)][]);
def del(f): delpaths([path(f)]);
def leaf_paths: paths(scalars);
def pick(f): reduce path_value(f) as [$path, $value] (null; setpath($path; $value));
def from_entries:
  def name: first(.key, .k, .name, .Name, .K, .Key | values) // (.key | tostring) | tostring;
  def content: . as $entry | first(("value", "v", "Value" | select(in($entry))), "value") as $name | .[$name];
  reduce .[] as $entry ({}; .[$entry | name] = ($entry | content));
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
      then setpath(["value"] + $event[0]; $event[1]) | .whole = ($event[0] == [])
      else .whole = ($event[0] | length == 1) end;
    select(.whole) | .value);
def truncate_stream($depth; events): events | select(.[0] | length > $depth) | .[0] |= .[$depth:];
def truncate_stream(events): . as $depth | null | truncate_stream($depth; events);

def split($separator): if isstring then . / $separator else error("split needs a string") end;
def trimstr($affix): ltrimstr($affix) | rtrimstr($affix);
def @text: tostring;
def @json: tojson;
