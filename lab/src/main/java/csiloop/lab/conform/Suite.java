package csiloop.lab.conform;

import csiloop.lab.conform.bs.BsProtocolCases;
import csiloop.lab.conform.bs.BsReportCases;
import csiloop.lab.conform.rig.Case;
import csiloop.lab.conform.statistics.CqiCases;
import csiloop.lab.conform.statistics.NrStatistics;
import csiloop.lab.conform.statistics.PmiCases;
import csiloop.lab.conform.statistics.RiCases;
import csiloop.lab.conform.ue.UeProtocolCases;
import csiloop.lab.conform.ue.UeReportCases;
import csiloop.settings.InputException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Every case, and the patterns that choose among them. */
final class Suite {
    private Suite() {}

    static List<Case> all() {
        return Stream.of(
                        UeProtocolCases.all(),
                        UeReportCases.all(),
                        CqiCases.all(),
                        PmiCases.all(),
                        RiCases.all(),
                        NrStatistics.all(),
                        BsProtocolCases.all(),
                        BsReportCases.all())
                .flatMap(List::stream)
                .toList();
    }

    /**
     * The cases that any pattern matches, in their order. A pattern is a whole id, or else any part of one, with * for any
     * text. One that matches nothing is a mistake.
     */
    static List<Case> matching(List<Case> cases, String option, List<String> patterns) {
        Set<String> chosen = new HashSet<>();
        for (String pattern : patterns) {
            Pattern part = Pattern.compile(
                    Arrays.stream(pattern.split("\\*+", -1)).map(Pattern::quote).collect(Collectors.joining(".*")));
            List<String> ids = cases.stream()
                    .map(Case::id)
                    .filter(id -> part.matcher(id).find())
                    .toList();
            if (ids.isEmpty()) {
                throw new InputException(option + ": no case of this run matches '" + pattern + "'; see --list");
            }
            chosen.addAll(ids.contains(pattern) ? List.of(pattern) : ids);
        }
        return cases.stream().filter(each -> chosen.contains(each.id())).toList();
    }
}
