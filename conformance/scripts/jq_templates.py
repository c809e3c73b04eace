"""The forms of the random jq filters, one a line.

A hole such as `«n @U $v§:s»` takes a random filter. Its first word is the shape of the outputs:
`n`, `s`, `b` and `x` for a number, a string, a boolean and anything; `W` for the shape that is
wanted of the whole form and `E` for its element; `I` for the input's; `U` for any one shape and
`R` for a record; `[U]` for an array. After it, `@U` gives the hole another input, `$v§:s` a
variable or definition, and `!$l§` a label. `§` becomes a number that no other form has.
Longer first words are those of `CHOICES`, of `TAME_MATCHING` and of `Filters.special`.
"""

from jq_shapes import ArrayOf, Shape


def lines(text: str) -> list[str]:
    return [line.strip() for line in text.strip().splitlines()]


def words(text: str) -> list[str]:
    return text.split()


CHOICES = {
    "count": ["0", "1", "1", "2", "2", "3", "1.5", "(1, 2)", "(0, 1)"],
    "index": ["0", "1", "2", "-1", "-2", "5", "-7", "1.5", "-1.5", "null", "(0, 1)"],
    "compare": ["==", "!=", "<", "<=", ">", ">="],
    "sum": ["+", "-"],
    "format": ["@text", "@json", "@html", "@uri", "@sh", "@base64"],
    "separator": ['","', '", "', '"a"', '""', '" "', '"é"'],
    "kind": ["numbers", "strings", "arrays", "objects", "scalars", "iterables", "values", "nulls"],
    "rounding": ["floor", "ceil", "round", "trunc", "rint", "fabs", "abs", "length"],
    "libm": ["sqrt", "cbrt", "log", "log2", "log10", "sin", "cos", "atan", "tanh", "frexp", "modf"],
    "numeral": [
        f'"{text}"' for text in ["1", "-2", "+3", "04", ".5", "5 ", " 6", "", "1x", "-.25"]
    ],
    "zone": ['"Z"', '"+0000"', '"-00:00"', '"+00"', '"+02:00"', '"-0530"', '"UTC"', '"+2"'],
    "field": ["0", "1", "11", "12", "28", "31", "59", "60", "400", "-1", "1.5"],
    # Built-in messages are worded differently, so a handler sees only that it got one.
    "caught": ['(if type == "string" then "message" else . end)'],
    # jq's `del` ignores an index between -1 and 0.
    "key": ["if . > -1 and . < 0 then -1 end"],
    "unary": words("""
        length keys keys_unsorted add any all flatten reverse sort unique min max first last tojson
        tostring type not to_entries from_entries transpose tostream paths abs floor explode trim
        ascii_upcase utf8bytelength toboolean @csv @tsv @sh @html @uri @base64 .[] .[0] .a .[1:]
        isinfinite isnormal isfinite finites normals recurse map_values(.) with_entries(.) walk(.)
    """),
    "binary": words("""
        has in contains inside indices index rindex startswith endswith ltrimstr rtrimstr trimstr
        split join getpath delpaths bsearch flatten nth IN test
    """),
}

GENERIC = lines(r"""
    «U» | «W @U»
    «U» | «W @U»
    «W», «W»
    «W» | select(«b @W»)
    «W» // «W»
    («W», null, «W») // «W»
    if «b» then «W» else «W» end
    if «x» then «W» elif «b» then «W» else «W» end
    «W» | if «b @W» then «W @W» end
    «U» as $v§ | «W $v§:U»
    «W», «U» as $v§ | «W $v§:U»
    «[U]» as [$a§, $b§] | «W $a§:U $b§:U»
    {a: «U», b: «[W]»} as {a: $a§, $b, ("b", "a"): $c§} | $b[0] // «W $a§:U»
    {b: «[W]»} as {$b: [$c§]} | «W $c§:W $b:[W]»
    «[W]»[]
    «[W]»[«index»]?
    [«W», «W»][«n» % 2]
    «[W]» | first, last
    «[W]» | min_by(«x @W»), max_by(«x @W»)
    {«name»: «W»}[]
    reduce «[U]»[] as $x§ (first(«W»); «W @W $x§:U»)
    reduce («U», «U») as $x§ (first(«W»); select(«b @W $x§:U») | «W @W $x§:U»)
    reduce «[[U]]»[] as [$x§] (first(«W»); «W @W $x§:U», «W @W»)
    foreach «[U]»[] as $x§ («W»; «W @W $x§:U»)
    foreach («U», «U») as $x§ («n»; «n @n $x§:U»; «W @n $x§:U»)
    foreach range(3) as $x§ («W»; «W @W $x§:n», select(«b @W $x§:n»); ., «W @W»)
    foreach range(3) as $x§ («W»; select($x§ != 1) | «W @W $x§:n»)
    try «W» catch («caught» | «W @x»)
    try («W», error({code: «n»}), «W») catch («caught» | «W @x»)
    try (if «b» then error("thrown") else «W» end)
    «W»?
    if «b» or «b» then «W» else error({code: «x»}) end
    label $l§ | «W !$l§», «W !$l§»
    label $l§ | «[W]»[] | ., (select(«b @W») | break $l§)
    first(«W», «W»)
    last(«W», «W»)
    nth(«count»; «W», «W», «W»)
    limit(«count»; «W», «W»)
    skip(«count»; «W», «W», «W»)
    limit(3; «W» | repeat(.))
    limit(3; «W» | recurse(«W @W»))
    [0, «W»] | until(.[0] >= 2; [.[0] + 1, (.[1] | «W @W»)])[1]
    def f§: «W»; f§, «W»
    def f§(g): «U» | g; f§(«W @U»)
    def f§($p§; $q§): «W $p§:U $q§:n»; f§(«U»; «n»)
    def f§($p§): «W p§:U $p§:U»; f§(«U»)
    def f§($n): if $n > 0 then «W @W» | f§($n - 1) end; «W» | f§(2)
    def f§(g; $n): if $n > 0 then g, f§(g | .; $n - 1) else empty end; f§(«W»; 2)
    «W» | «update @W»
    «W» | tojson | fromjson
    «W» | fromstream(tostream)
    «W» | walk(if type == "number" then «n @n» end)
    «W» | debug
""")

NUMBERS = lines(r"""
    «n» «sum» «n»
    «n» «sum» «n»
    «n» * «n»
    «n» / (2, -4)
    «n» % «n»
    -«n»
    «n» «sum» «n» * 3 % 4 «sum» -«n» // 1
    «n» | «rounding»
    «s» | length, utf8bytelength
    «[U]» | length
    «[n]» | add, min, max
    add(«n», «n»)
    range(«n» % 4)
    range(«count»; 4)
    range(«n» % 9; «n» % 9; (2, -3, 0))
    «n» % 9 | while(. < 6; . + 4)
    «n» | tostring | tonumber
    «numeral» | tonumber?
    «s» | index(«separator»), rindex(«s @s»)
    «[U]» | index(«U @[U]»)
    «[n]» | sort | bsearch(«n @[n]»)
    pow(«count»; 2, 3)
    fmax(«n»; «n»)
    «s» | «matching_number»
    «seconds» | gmtime | mktime
""")

STRINGS = lines(r"""
    «s» + «s»
    «s» * «index»
    "\(«x») and \(«x»)"
    "a\n\u00e9\(«s»)\t\\\"\(«n»)/\(«b»)"
    «format» "<\(«s»)|\(«n»)>"
    «s» | «format»
    «x» | tostring, tojson, type
    «s» | .[«index»:«index»]
    «s» | ascii_downcase, ascii_upcase
    «s» | trim, ltrim, rtrim
    «s» | ltrimstr(.[:1]), rtrimstr(«s @s»), trimstr("a")
    «s» | explode | reverse | implode
    «[n]» | map(. + 64) | implode
    «s» | @base64 | @base64d
    «s» | @uri | @urid
    [«s», «n», «b», null] | @csv, @tsv, @sh, format("csv")
    «[s]» | join(«separator»)
    [«n», null, «s», «b»] | join(«s @x»)
    «[s]» | add
    «R» | keys[]
    «s» | «matching_string»
    «s» | «matching_string»
    «seconds» | todate, strftime(«writing»)
""")

BOOLEANS = lines(r"""
    «n» «compare» «n»
    «s» «compare» «s»
    «U» «compare» «U»
    «x» «compare» «x»
    «b» and «x»
    «x» or «b» and «n» + 1 «compare» «n»
    «x» | not
    «R» | has(«name»)
    «[U]» | has(«index» // 0)
    «name» | in({a: 1, id: null})
    «U» as $v§ | «U» | contains($v§), inside($v§)
    «s» | startswith(«s @s»), endswith(.[-1:])
    «[U]» | any(«b @U»), all(«b @U»)
    any(«U», «U»; «b @U»)
    isempty(«x»)
    «n» | IN(1, «n @n»)
    IN(«n»; 1, 2, «n»)
    «s» | «matching_boolean»
""")

SCALARS = {"number": NUMBERS, "string": STRINGS, "boolean": BOOLEANS, "any": GENERIC}

ARRAYS = lines(r"""
    «new»
    «new»
    [«E»]
    «[U]» | map(«E @U»)
    «W» | map(select(«b @E»))
    «W» | map_values(«E @E»)
    «W» + «W»
    «W» - [«E»]
    «W»[«index»:«index»]
    «W» | sort, reverse, unique
    «W» | sort_by(«x @E»)
    «W» | unique_by(«x @E»)
    «W» | group_by(«x @E»)[]
    «[W]» | add, flatten(1)
    «[W]» | transpose[]
    [«W»[:2], «W»[:2]] | combinations
    «W»[:2] | combinations(2)
    «W» | del(.[«index» // 0], .[«index»:«index»])
    «W» | to_entries | map(.value)
    «W» | [INDEX(«x @E»)[]]
""")

ARRAYS_OF: dict[Shape, list[str]] = {
    "number": lines("""
        «s» | explode
        «s» | indices(«separator»)
        «[U]» | indices(.[0]), indices(.[1:])
        «[[n]]» | flatten
        [«x» | .. | numbers]
        «seconds» | gmtime
    """),
    "string": lines("""
        «s» / «separator»
        «s» | split(«separator»)
        «R» | keys, keys_unsorted
        «s» | «matching_strings»
    """),
    ArrayOf("any"): ["[«x» | paths]", "[«x» | tostream]"],
}

RECORDS = lines(r"""
    «new»
    «new»
    «new»
    «W» + «R»
    «W» * «W»
    «W» | with_entries(select(«b @x») | .key |= «s @s»)
    «W» | to_entries | reverse | from_entries
    «W» | map_values(select(«b @x»))
    «W» | del(«path @W»)
    «W» | . + {id, "x y", "k\(«n @W»)": «x @W», («s @W»): 1}
    «x» as $v§ | «W» + {$v§}
    «W» + ([{name: «s», value: «x»}, {Key: "k", Value: 1}] | from_entries)
""")

ELEMENTS = ["[]", "[]", "[]", "[]", "[0]", "[1]", "[-1]", "[4]", "[-6]", "[0,1]", "[2,0]", "[1,1]"]
DESCENTS = ["..", "..", "recurse", 'recurse(.[]?; type != "object")', ".[]?"]

PATHS = lines("""
    «FIRST» | select(«b @W»)
    «FIRST» | select(«b @W»)
    «FIRST» | select(. != null)
    «FIRST» | «kind»
    «FIRST», «OTHER»
    «FIRST», «OTHER»
    «FIRST» // «OTHER»
    («FIRST», «OTHER») // «FIRST»
    if «b» then «FIRST» else «OTHER» end
    first(«FIRST», «OTHER»)
    limit(«count»; «FIRST»)
    nth(«count»; «FIRST», «OTHER»)
    try «FIRST»
    getpath(path(«FIRST»))
    «FIRST» | ..
    «U» as $v§ | «FIRST» | select(«b @W $v§:U»)
    def f§: «FIRST»; f§, empty
    def f§(p): p; f§(«FIRST»)
    label $l§ | «FIRST» | ., break $l§
""")

UPDATES = lines("""
    «FIRST» = «W»
    «FIRST» = «W» // «W»
    «FIRST» |= «W @W»
    «FIRST» |= «W @W»
    «FIRST» |= select(«b @W»)
    «FIRST» |= empty
    «FIRST» |= («W @W», 0)
    «FIRST» |= [.]
    «FIRST» //= «W»
    «FIRST» += «W»
    del(«FIRST»)
    delpaths([path(«FIRST»)] | reverse)
    setpath(path(«FIRST»); «W»)
    reduce path(«FIRST») as $p§ (.; setpath($p§; getpath($p§) | «W @W»))
""")

UPDATES_OF: dict[Shape, list[str]] = {
    "number": ["«FIRST» -= «n»", "«FIRST» *= «n»", "«FIRST» /= 2", "«FIRST» %= 3"],
}

MATCHING = lines(r"""
    test(RE; FLAGS)
    [match(RE; FLAGS)]
    [match([RE, FLAGS])]
    [match(RE; "g") | [.offset, .string]]
    [capture(RE; FLAGS)]
    [scan(RE)]
    [splits(RE; FLAGS)]
    split(RE; null)
    sub(RE; "<\(.x)>"; FLAGS)
    gsub(RE; "-")
    gsub(RE; .x // empty, "+"; FLAGS)
""")

TAME_MATCHING = {
    "matching_boolean": ["test(RE)", "test(RE; FLAGS)"],
    "matching_number": ["(match(RE; FLAGS) | .offset, .length)"],
    "matching_string": ['sub(RE; "-")', r'gsub(RE; "\(.x)"; FLAGS)', "splits(RE)"],
    "matching_strings": ["split(RE; FLAGS)", '[match(RE; "g").string]'],
}

# How many of every hundred filters are of each family.
FAMILIES = {
    "terms": 22,
    "control": 20,
    "updates": 20,
    "paths": 7,
    "strings": 7,
    "patterns": 12,
    "dates": 6,
    "mismatches": 5,
    "doubles": 1,
}

ROOTS = {
    "terms": ["«W»", "«new»", "[«W», «x»]"],
    "control": ["«generic»", "[«generic»]"],
    "updates": ["«update»", "«update»", "«update» | «update»"],
    "paths": lines("""
        path(«path»)
        [path(«path»)], [«path»]
        pick(«path»)
        [paths(«b @x»)]
        [«path» | tostream]
        [1 | truncate_stream(«x @n» | tostream)]
    """),
    "strings": STRINGS,
    "dates": lines(r"""
        «seconds» | strftime(«writing»)
        «seconds» | gmtime | ., mktime, strftime(«writing»)
        «seconds» | todate | ., fromdate
        «reading» as $f | «seconds» | strftime($f) | ., (strptime($f) | ., mktime)
        «reading» as $f | «seconds» | strftime($f) | ., (. + " more" | strptime($f))
        [2024, «field», «field», «field», «field», «field», 0, 0] | mktime, todate
        "2024-\(«field»)-\(«field»)T1:\(«field»):\(«field»)Z" | [fromdate?]
        «seconds» | strftime("%F %T ") + «zone» | strptime("%F %T %Z"), [strptime("%F %T %z")?]
    """),
    # Filters on values of any class, to compare which are refused.
    "mismatches": lines("""
        [«x» | try «unary» catch "refused"]
        «x» as $v | [«x» | try «binary»($v) catch "refused"]
        «x» as $v | [«x» | (. + $v)?, (. - $v)?, (. % $v)?, .[$v]?, .[$v:]?]
        («x» | «key») as $v | [«x» | (.[$v] = 1, .[$v] |= empty)?, del(.[$v])?, setpath([$v]; 1)?]
    """),
    # Inexact results stand last, where the rounding of doubles can be told from a fault.
    "doubles": ["«n» / («n», 3)", "«n» | fabs + 1 | «libm»", "pow(«n» | fabs + 1; 0.5)"],
}
