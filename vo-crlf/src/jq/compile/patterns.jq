# A pattern may come with its flags, as `[pattern, flags]`.
def _with_flags: if isarray then . else [.] end;
def test($pattern): ($pattern | _with_flags) as $both | test($both[0]; $both[1]);
def match(pattern; flags): _matches(pattern; flags)[];
def match($pattern): ($pattern | _with_flags) as $both | match($both[0]; $both[1]);

def _named: reduce .captures[] as $group ({}; .[$group.name] = $group.string);
def capture(pattern; flags): _named_matches(pattern; flags)[] | _named;
def capture($pattern): ($pattern | _with_flags) as $both | capture($both[0]; $both[1]);

def scan($pattern; $flags):
  match($pattern; "g" + $flags) | if .captures == [] then .string else .captures | map(.string) end;
def scan($pattern): scan($pattern; null);

# The stretches of the input before, between and after the matches.
def _gaps($matches):
  . as $text
  | [range($matches | length + 1) as $at
     | (if $at == 0 then 0 else $matches[$at - 1] | .offset + .length end) as $from
     | $text[$from:$matches[$at].offset]];
def split($pattern; $flags): _gaps(_named_matches($pattern; "g" + $flags));
def splits($pattern; $flags): split($pattern; $flags)[];
def splits($pattern): splits($pattern; null);

# The nth output uses the nth output of `replacement` for every match, and leaves out a match that has none.
def sub($pattern; replacement; $flags):
  _named_matches($pattern; $flags) as $matches
  | _gaps($matches) as $gaps
  | [range($matches | length) as $at | [$matches[$at] | _named | replacement] | map($gaps[$at] + .)] as $pieces
  | (range($pieces | map(length) | max // 0) as $n | add($pieces[][$n]) + $gaps[-1]) // .;
def sub($pattern; replacement): sub($pattern; replacement; null);
def gsub($pattern; replacement; flags): sub($pattern; replacement; "g" + flags);
def gsub($pattern; replacement): sub($pattern; replacement; "g");
