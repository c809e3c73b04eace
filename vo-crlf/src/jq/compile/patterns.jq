# A pattern may come with its flags, as `[pattern, flags]`.
def test($pattern): ($pattern | if isarray then . else [.] end) as [$source, $flags] | test($source; $flags);
def match($pattern; $flags): _matches($pattern; $flags)[];
def match($pattern): ($pattern | if isarray then . else [.] end) as [$source, $flags] | match($source; $flags);

def _named: reduce (.captures[] | select(.name)) as $group ({}; .[$group.name] = $group.string);
def capture($pattern; $flags): match($pattern; $flags) | _named;
def capture($pattern): match($pattern) | _named;

def scan($pattern; $flags):
  match($pattern; "g" + $flags) | if .captures == [] then .string else .captures | map(.string) end;
def scan($pattern): scan($pattern; null);

# The stretches of the input before, between and after the matches.
def _gaps($matches):
  . as $text
  | [range($matches | length + 1) as $at
     | (if $at == 0 then 0 else $matches[$at - 1] | .offset + .length end) as $from
     | $text[$from:$matches[$at].offset]];
def split($pattern; $flags): _gaps(_matches($pattern; "g" + $flags));
def splits($pattern; $flags): split($pattern; $flags)[];
def splits($pattern): splits($pattern; null);

# The nth output uses the nth output of `replacement` for every match.
def sub($pattern; replacement; $flags):
  _matches($pattern; $flags) as $matches
  | _gaps($matches) as $gaps
  | [$matches[] | [_named | replacement]] as $choices
  | range($choices | map(length) | min // 1) as $n
  | reduce range($choices | length) as $at ($gaps[0]; . + $choices[$at][$n] + $gaps[$at + 1]);
def sub($pattern; replacement): sub($pattern; replacement; null);
def gsub($pattern; replacement; $flags): sub($pattern; replacement; "g" + $flags);
def gsub($pattern; replacement): sub($pattern; replacement; "g");
