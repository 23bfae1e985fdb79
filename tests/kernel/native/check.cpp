// Checks that one SIMD build of the kernels gives the same alignments as the generic build, on
// seeded random sequences and scoring schemes. It needs no Python, so it can run on an emulated
// CPU.
//
// Usage: check BUILD
#include <cstdio>
#include <cstring>
#include <random>
#include <string>

#include "batch/job.hpp"
#include "simd/cpu_dispatch.hpp"

using namespace nwsw;

namespace {

std::mt19937 random_bits(1);

int random_int(int low, int high) { return low + int(random_bits() % unsigned(high - low + 1)); }

std::string random_sequence(int length, int alphabet_size) {
    std::string text;
    while (length--) text += char('A' + random_int(0, alphabet_size - 1));
    return text;
}

std::string mutated(const std::string& text, int alphabet_size) {
    const int mutation_interval = random_int(2, 30);
    std::string copy;
    for (const char letter : text)
        copy += random_int(0, mutation_interval) ? std::string(1, letter)
                                                 : random_sequence(random_int(0, 3), alphabet_size);
    return copy;
}

// Returns a random scoring scheme. Its scale calls for SIMD lanes of 8, 16, 32 or 64 bits.
Scoring random_scoring(int alphabet_size) {
    const Score scale = std::vector<Score>{1, 1, 1, 1000, 100'000'000}[size_t(random_int(0, 4))];
    const auto number = [&](int low, int high) {
        return random_int(low, high) * scale + (scale > 1);
    };
    Scoring scoring = {{}, {}, {}, {}, number(-1, 6), random_int(0, 2) == 0, {}};
    const bool uniform_mismatch = random_int(0, 1), per_residue_gaps = random_int(0, 5) == 0;
    const Score match = number(1, 5), mismatch = number(-4, -1), extend = number(1, 2);
    for (int a = 0; a < alphabet_size; ++a) {
        scoring.spellings.emplace_back(1, char('A' + a));
        scoring.query_gap.push_back(per_residue_gaps ? number(1, 3) : extend);
        scoring.target_gap.push_back(per_residue_gaps ? number(1, 3) : extend);
        for (int b = 0; b < alphabet_size; ++b)
            scoring.pair.push_back(a == b ? match : uniform_mismatch ? mismatch : number(-4, 1));
    }
    scoring.nucleotides = alphabet_size == 4;
    if (!scoring.local && random_int(0, 1))
        for (bool& end : scoring.free) end = random_int(0, 1);
    return scoring;
}

std::string run_job(Workload workload) {
    // Forced shortcuts would start a thread every few rows, which an emulator does very slowly.
    const int threads = workload.shortcuts == Shortcuts::always ? 1 : 2;
    Job job(std::move(workload), threads);
    while (!job.wait(1)) continue;
    std::string text;
    job.for_each_result([&](size_t, const AlignmentResult& result) {
        for (const int64_t number :
             {result.score, result.query_from, result.target_from, result.similarities})
            text += std::to_string(number) + " ";
        text += result.cigar + "\n";
    });
    return text;
}

}  // namespace

int main(int count, char** arguments) {
    const std::vector<const SimdBuild*> builds = usable_builds();
    if (count != 2 || builds.size() < 2 || std::strcmp(builds[0]->name, arguments[1])) {
        std::printf("the fastest build here is %s\n", builds[0]->name);
        return 1;
    }
    int passed = 0, failed = 0;
    for (int round = 0; round < 600; ++round) {
        const int alphabet_size = random_int(0, 1) ? 4 : 26;
        const Scheme scheme(random_scoring(alphabet_size));
        const bool single_pair = round % 3 == 0, shares_query = round % 3 == 1;
        std::vector<std::string> sequences = {
            random_sequence(random_int(0, single_pair ? 2500 : 120), alphabet_size)};
        for (int k = single_pair ? 1 : random_int(8, 40); k > 0; --k)
            sequences.push_back(mutated(sequences[0], alphabet_size));

        const auto view = [&](uint32_t k) {
            return SequenceView{reinterpret_cast<const uint8_t*>(sequences[k].data()),
                                int64_t(sequences[k].size())};
        };
        std::vector<SequencePair> pairs;
        for (uint32_t k = 1; k < sequences.size(); ++k)
            pairs.push_back({view(shares_query ? 0 : k - 1), view(k), shares_query ? 0 : k - 1, k});
        const int hits = random_int(0, scheme.costs(false).local && single_pair ? 3 : 1);
        const int64_t memory = random_int(0, 3) ? 1 << 30 : 1;
        const Shortcuts shortcuts = random_int(0, 1) ? Shortcuts::always : Shortcuts::when_faster;
        const bool same =
            run_job({scheme, *builds[0], pairs, hits, memory, {}, shortcuts}) ==
            run_job({scheme, *builds.back(), pairs, hits, 1 << 30, {}, Shortcuts::never});
        if (!same) std::printf("round %d differs\n", round);
        ++(same ? passed : failed);
    }
    std::printf("%s: %d passed, %d failed\n", builds[0]->name, passed, failed);
    return failed != 0;
}
