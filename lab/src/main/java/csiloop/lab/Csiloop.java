package csiloop.lab;

import csiloop.bs.host.BsCommand;
import csiloop.cli.Commands;
import csiloop.lab.bench.BenchCommand;
import csiloop.lab.calibrate.CalibrateCommand;
import csiloop.lab.capture.DecodeCommand;
import csiloop.lab.capture.ReplayCommand;
import csiloop.lab.codebook.CodebookCommand;
import csiloop.lab.conform.ConformCommand;
import csiloop.lab.eval.EvalCommand;
import csiloop.lab.explain.ExplainCommand;
import csiloop.lab.gym.GymCommand;
import csiloop.lab.html.ReportCommand;
import csiloop.lab.latency.LatencyCommand;
import csiloop.lab.relay.RelayCommand;
import csiloop.lab.run.RunCommand;
import csiloop.lab.schema.SchemaCommand;
import csiloop.lab.stack.ImportCommand;
import csiloop.lab.stack.InspectCommand;
import csiloop.lab.stack.UnpackCommand;
import csiloop.lab.study.StudyCommand;
import csiloop.lab.sweep.SweepCommand;
import csiloop.ue.host.UeCommand;
import picocli.CommandLine.Command;

/** The root of all commands. */
@Command(
        name = "csiloop",
        description = "Shows what late, lost or corrupted channel feedback does to a MIMO link.",
        subcommands = {
            RunCommand.class,
            BsCommand.class,
            UeCommand.class,
            RelayCommand.class,
            SweepCommand.class,
            ExplainCommand.class,
            CheckCommand.class,
            ScenariosCommand.class,
            SchemaCommand.class,
            CompletionCommand.class,
            CodebookCommand.class,
            ChannelCommand.class,
            ConformCommand.class,
            ReportCommand.class,
            LatencyCommand.class,
            BenchCommand.class,
            DecodeCommand.class,
            ReplayCommand.class,
            UnpackCommand.class,
            InspectCommand.class,
            ImportCommand.class,
            GymCommand.class,
            EvalCommand.class,
            CalibrateCommand.class,
            StudyCommand.class
        })
public final class Csiloop {
    public static void main(String[] arguments) {
        System.exit(Commands.line(new Csiloop()).execute(arguments));
    }
}
