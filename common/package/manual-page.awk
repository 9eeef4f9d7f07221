# Turns a program's --help, followed by "Command: NAME" and the --help of each command, into roff.

function roff(text) {
    gsub(/\\/, "\\e", text)
    gsub(/-/, "\\-", text)
    gsub(/'/, "\\(aq", text)
    gsub(/~/, "\\(ti", text)
    return "\\&" text
}

function print_option(line) {
    match(line, /^  [^ ]+( (TEXT|N|WORD|TIME|FILE)(\.\.\.)? )?/)
    usage = substr(line, 3, RLENGTH - 2)
    meaning = substr(line, RLENGTH + 1)
    sub(/ $/, "", usage)
    sub(/^ +/, "", meaning)
    print ".TP\n\\fB" roff(usage) "\\fR\n" roff(meaning)
}

function print_command(number,    i) {
    print ".SS " roff(command[number]) "\n\\fB" roff(synopsis[number]) "\\fR\n.PP" summary[number]
    for (i = 1; i <= option_count[number]; i++)
        if (commands_with[option[number, i]] < count)
            print_option(option[number, i])
    print ".PP\nExample:\n.IP" example[number]
}

BEGIN { count = 0 }
/^Command: / { command[++count] = substr($0, 10); next }
/^Usage: / { synopsis[count] = substr($0, 8); part = "summary"; next }
/^(Commands|Options|Options of every command|Example):$/ { part = $0; next }
/^$/ { next }
part == "summary" { summary[count] = summary[count] "\n" roff($0) }
part == "Options:" { option[count, ++option_count[count]] = $0; commands_with[$0]++ }
part == "Example:" { sub(/^ +/, ""); example[count] = example[count] "\n" roff($0) "\n.br" }

END {
    if (!count) {
        print name " --help lists no command" > "/dev/stderr"
        exit 1
    }
    print ".TH " toupper(name) " 1 " date " \"Panelproof " version "\"\n.nh\n.ad l"
    print ".SH NAME\n" name " \\- " substr(summary[0], 4)
    print ".SH SYNOPSIS\n\\fB" roff(synopsis[0]) "\\fR\n.SH OPTIONS OF EVERY COMMAND"
    for (i = 1; i <= option_count[1]; i++)
        if (commands_with[option[1, i]] == count)
            print_option(option[1, i])
    print ".SH COMMANDS"
    for (number = 1; number <= count; number++)
        print_command(number)
    print ".SH EXIT STATUS\n0 when done, 1 for refused input or a failed check, 2 for wrong usage."
}
