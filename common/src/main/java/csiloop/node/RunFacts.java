package csiloop.node;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.settings.Names;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SortedMap;

/**
 * What a summary tells beside the statistics.
 *
 * @param reason why a run that is not complete ended
 * @param digests by cell
 * @param attachments for each UE, how often a host took it up
 */
public record RunFacts(
        Status status,
        String reason,
        SortedMap<Integer, String> digests,
        String kernels,
        double wallS,
        List<Node> processes,
        int[] attachments) {
    public static boolean isComplete(JsonNode summary) {
        return summary.path("status").asText().equals(Names.of(Status.COMPLETE));
    }

    /** How a run ended. */
    public enum Status {
        COMPLETE,
        /** A peer was lost, a part of the run failed, or too much was late in real time. */
        DEGRADED,
        INTERRUPTED
    }

    /** One process of the run. */
    public record Node(String role, long pid, OptionalDouble cpuS) {
        /** This process, now. */
        public static Node current(String role) {
            ProcessHandle self = ProcessHandle.current();
            return new Node(
                    role,
                    self.pid(),
                    self.info().totalCpuDuration().stream()
                            .mapToDouble(cpu -> cpu.toMillis() / 1000.0)
                            .findAny());
        }
    }
}
