package csiloop.lab.eval;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EvalCommandTest {
    @TempDir
    Path temp;

    @ParameterizedTest
    @CsvSource({"codewords, 208, w", "selection, 60, index sinr", "two-stage, 8, i1 i2 sinr"})
    void answersTheVectorsOfItsCodebooks(String kind, int cases, String answers) throws IOException {
        Vectors vectors = Vectors.read(kind + ".json");
        assertThat(vectors.cases()).hasSize(cases);
        vectors.assertAnswered(temp, kind, answers.split(" ", -1));
    }

    @ParameterizedTest
    @CsvSource({
        "lte_precoders_2tx_4tx, 40",
        "lte_precoders_8tx, 99",
        "nr_type1_precoders_2_4_ports, 51",
        "nr_type1_precoders_mode1, 100",
        "nr_type1_precoders_mode2, 52",
        "nr_type1_precoders_rank5_8, 32"
    })
    void givesThePrecodersOfOtherImplementations(String kind, int cases) throws IOException {
        Vectors vectors = Vectors.read(kind + ".json");
        assertThat(vectors.cases()).hasSize(cases);
        vectors.assertAnswered(temp, kind, "w");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            codewords | ``                                            | is empty
            codewords | [{                                            | not valid JSON
            codewords | {"case":[]}                                   | expected an array of cases
            codewords | [7]                                           | case 0: must be an object
            codewords | [] []                                         | not valid JSON
            codewords | [{"rank":1,"rank":2}]                         | not valid JSON
            codewords | [{"codebook":"uca","rank":1}]                 | 'index' is missing
            codewords | [{"codebook":"uca","rank":1,"index":64}]      | from 0 to 63
            codewords | [{"codebook":"uca","rank":1,"index":0.5}]     | 'index' must be a whole number
            codewords | [{"codebook":"uca","rank":9,"index":0}]       | 'rank' must be one of
            codewords | [{"codebook":"uca","rank":4294967297,"index":0}] | 'rank' must be one of
            codewords | [{"codebook":"ucaa","rank":1,"index":0}]      | ucaa
            codewords | [{"codebook":"ideal","rank":1,"index":0}]     | has no indices
            selection | [{"h":[[[1,0],[0,1]],[[1,0]]]}]               | rows of equal length
            selection | [{"h":[[[1,0],[0,1]]],"codebook":"lte-8tx"}]  | lte-8tx
            selection | [{"h":[[[1,0],[0,1]]],"codebook":"uca","rank":1,"noise":0}] | 'noise' must be a positive
            lte-turbo-encoder | [{"input":"012"}]                     | a string of 0 and 1
            lte-turbo-encoder | [{"input":"01"}]                      | no block of 2 bits
            two-stage | [{"h":[[[[1,0],[0,1]]],[[[1,0]]]]}]           | differ in shape
            """)
    void refusesABadFileByName(String kind, String text, String message) throws IOException {
        Path file = Files.writeString(temp.resolve("cases.json"), text);
        Execution.of("eval", kind, file).refused(file.toString(), message);
    }

    @ParameterizedTest
    @CsvSource({
        "nr_uci_coding, 60, output",
        "nr_tbs, 62, bits_per_symbol code_rate_x1024 tbs base_graph code_blocks code_block_bits",
        "nr_subbands, 32, subband_prbs pmi_prbs",
        "nr_type1_wideband_report, 32, bits",
        "nr_type1_subband_report, 32, part1 part2 level_bits",
        "nr_type2_precoders, 32, w",
        "nr_type2_report, 32, part1 part2 level_bits",
        "nr_etype2_precoders, 32, w",
        "nr_etype2_report, 32, part1 part2 level_bits",
        "nr_etype2_doppler_precoders, 32, w",
        "nr_etype2_doppler_report, 32, part1 part2 level_bits"
    })
    void answersTheVectorsOfNr(String kind, int cases, String answers) throws IOException {
        Vectors vectors = Vectors.read(kind + ".json");
        assertThat(vectors.cases()).hasSize(cases);
        vectors.assertAnswered(temp, kind, answers.split(" ", -1));
    }

    @Test
    void givesTheTurboCodewordsOfAnotherImplementation() throws IOException {
        Vectors.read("lte_turbo_encoder.json").assertAnswered(temp, "lte_turbo_encoder", "output");
    }

    @Test
    void refusesAMissingFileAndAnUnknownKind() {
        Execution.of("eval", "codewords", temp.resolve("absent.json")).refused("absent.json");
        Execution.of("eval", "codeword", "../vectors/codewords.json").refused("'codeword'", "codewords");
    }
}
