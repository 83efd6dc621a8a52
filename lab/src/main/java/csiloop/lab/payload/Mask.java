package csiloop.lab.payload;

import csiloop.codebook.Codebook;
import csiloop.codebook.IndexField;
import csiloop.report.search.Restriction;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/**
 * A codebook, and those of its precoders that a cell allows.
 *
 * @param allows by rank and index
 */
public record Mask(Codebook codebook, BiPredicate<Integer, Integer> allows) {
    public static Mask all(Codebook codebook) {
        return new Mask(codebook, (rank, index) -> true);
    }

    /** Those of these ranks that have a precoder left. */
    public List<Integer> ranksLeft(List<Integer> ranks) {
        return ranks.stream()
                .filter(rank -> indices(rank).findAny().isPresent())
                .toList();
    }

    private IntStream indices(int rank) {
        return IntStream.range(0, codebook.size(rank)).filter(index -> allows.test(rank, index));
    }

    /** For a layout in which the CRI comes before the index. */
    Restriction restriction(List<Integer> ranks, int resources) {
        Map<Integer, BitSet> allowed = new HashMap<>();
        for (int rank : ranks) {
            BitSet left = new BitSet();
            int size = codebook.size(rank);
            indices(rank).forEach(index -> IntStream.range(0, resources).forEach(cri -> left.set(cri * size + index)));
            allowed.put(rank, left);
        }
        return Restriction.to(allowed);
    }

    /** The entries of the scenario key {@code restriction}, in YAML. Each lists the first field's values that go with the others'. */
    public List<String> entries(List<Integer> ranks) {
        List<String> entries = new ArrayList<>();
        for (int rank : ranks) {
            if (indices(rank).count() == codebook.size(rank)) {
                continue;
            }
            List<IndexField> fields = codebook.fields(rank);
            int rest = codebook.size(rank) / fields.get(0).values();
            Map<Integer, List<String>> firsts = new TreeMap<>();
            indices(rank)
                    .forEach(index -> firsts.computeIfAbsent(index % rest, unused -> new ArrayList<>())
                            .add(Integer.toString(index / rest)));
            boolean anyRest =
                    firsts.size() == rest && Set.copyOf(firsts.values()).size() == 1;
            firsts.entrySet().stream().limit(anyRest ? 1 : rest).forEach(each -> {
                StringBuilder others = new StringBuilder();
                int index = each.getKey();
                for (int i = fields.size() - 1; i > 0 && !anyRest; i--) {
                    others.insert(
                            0,
                            ", " + fields.get(i).name() + ": "
                                    + index % fields.get(i).values());
                    index /= fields.get(i).values();
                }
                entries.add("{rank: " + rank + ", " + fields.get(0).name() + ": \"" + String.join(",", each.getValue())
                        + "\"" + others + "}");
            });
        }
        return entries;
    }
}
