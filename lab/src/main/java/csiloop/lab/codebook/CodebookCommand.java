package csiloop.lab.codebook;

import picocli.CommandLine.Command;

/** The parent of the codebook commands. */
@Command(
        name = "codebook",
        description = "List, inspect, design and export codebooks.",
        subcommands = {ListCommand.class, ShowCommand.class, DesignCommand.class, ExportCommand.class})
public final class CodebookCommand {}
