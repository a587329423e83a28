/* The commands, in the order of --help. The file that includes this one defines COMMAND. */

/* Indexes */
COMMAND(build)
COMMAND(stats)
COMMAND(verify)
COMMAND(extract)

/* Patterns */
COMMAND(count)
COMMAND(locate)

/* The tree */
COMMAND(tree)

/* Repeats */
COMMAND(repeats)
COMMAND(mums)
COMMAND(repeat_match)

/* Matches */
COMMAND(mummer)
COMMAND(smems)
COMMAND(ms)

/* Pictures and graphs */
COMMAND(plot)
COMMAND(graph)

/* End of the list */
