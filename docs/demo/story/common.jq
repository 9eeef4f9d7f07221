# What the story's generators share. Each puts out requests, {as, path, body}, for `send` in helpers.sh.

def present: $ENV.NOW | tonumber;
def hours_ago($hours): present - $hours * 3600;
def story_hour($hour): ($ENV.FIRST_SECOND | tonumber) + $hour * 3600;
def note: $ENV.NOTE;

# Scatter is a function of what it is asked about, so every load tells the same story.
def uniform($subject; $aspect): ($subject * 12.9898 + $aspect * 78.233 | sin) * 43758.5453 | . - floor;
def normal($subject; $aspect):
    (1 - uniform($subject; $aspect) | -2 * log | sqrt) * (uniform($subject; $aspect + 0.5) * 6.283185 | cos);

def rounded($scale): . * $scale | round / $scale;
def padded($width): ("00000" + tostring)[-$width:];
def chunks($size): range(0; length; $size) as $first | .[$first:$first + $size];

# As `serials` in helpers.sh.
def serial($model):
    if $model == "B154SW01-V1" then "11S42T0332Z1ZDEMO" + padded(5)
    elif $model == "B154EW02-V3" then "CN0GR452DEMO06BK" + padded(4)
    else "DEMO" + $model[4:8] + $model[-2:] + padded(4) end;

def request($token; $path; $body): {as: $token, path: $path, body: $body};

# Turns a list of {path, body} into batches.
def batches($token; $key):
    to_entries | chunks(50)
    | request($token; "/v1/batches"; {records: map({key: "demo-\($key)-\(.key)", path: .value.path, body: (.value.body | tojson)})});

def as_curl_config($tokens):
    "next", "fail-with-body", "noproxy = *", "write-out = \"\\n\"",
    "url = \($ENV.URL + .path)",
    "header = \"Authorization: Bearer \($tokens[.as])\"",
    "request = \(.method // "POST")",
    "json = \(.body | tojson | tojson)";
