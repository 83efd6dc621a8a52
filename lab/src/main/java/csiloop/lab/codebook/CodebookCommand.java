package csiloop.lab.codebook;

import picocli.CommandLine.Command;

/** The parent of the codebook commands. */
@Command(
        name = "codebook",
        description = "List and inspect codebooks.",
        subcommands = {ListCommand.class, ShowCommand.class})
public final class CodebookCommand {}
