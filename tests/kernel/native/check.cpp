// Holds one build of the kernels to the generic build, without Python: for a CPU that is only
// emulated. Usage: check BUILD
#include <cstdio>
#include <cstring>
#include <random>
#include <string>

#include "batch/job.hpp"
#include "simd/cpu_dispatch.hpp"

using namespace nwsw;

namespace {

std::mt19937 random_bits(1);

int between(int low, int high) { return low + int(random_bits() % unsigned(high - low + 1)); }

std::string sequence(int length, int letters) {
    std::string text;
    while (length--) text += char('A' + between(0, letters - 1));
    return text;
}

std::string edited(const std::string& text, int letters) {
    const int rarity = between(2, 30);
    std::string copy;
    for (const char letter : text)
        copy += between(0, rarity) ? std::string(1, letter) : sequence(between(0, 3), letters);
    return copy;
}

// The sizes call for lanes of 8, 16, 32 and 64 bits.
Scoring scoring(int letters) {
    const Score size = std::vector<Score>{1, 1, 1, 1000, 100'000'000}[size_t(between(0, 4))];
    const auto number = [&](int low, int high) { return between(low, high) * size + (size > 1); };
    Scoring made = {{}, {}, {}, {}, number(-1, 6), between(0, 2) == 0, {}};
    const bool plain = between(0, 1), own_gaps = between(0, 5) == 0;
    const Score match = number(1, 5), mismatch = number(-4, -1), extend = number(1, 2);
    for (int a = 0; a < letters; ++a) {
        made.spellings.emplace_back(1, char('A' + a));
        made.query_gap.push_back(own_gaps ? number(1, 3) : extend);
        made.target_gap.push_back(own_gaps ? number(1, 3) : extend);
        for (int b = 0; b < letters; ++b)
            made.pair.push_back(a == b ? match : plain ? mismatch : number(-4, 1));
    }
    made.nucleotides = letters == 4;
    if (!made.local && between(0, 1))
        for (bool& end : made.free) end = between(0, 1);
    return made;
}

std::string answers(Workload workload) {
    // Forced shortcuts would start a thread every few rows, which an emulator does very slowly.
    const int threads = workload.shortcuts == Shortcuts::always ? 1 : 2;
    Job job(std::move(workload), threads);
    while (!job.wait(1)) continue;
    std::string text;
    job.for_each_result([&](size_t, const AlignmentResult& found) {
        for (const int64_t number :
             {found.score, found.query_from, found.target_from, found.similarities})
            text += std::to_string(number) + " ";
        text += found.cigar + "\n";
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
        const int letters = between(0, 1) ? 4 : 26;
        const Scheme scheme(scoring(letters));
        const bool alone = round % 3 == 0, shared = round % 3 == 1;
        std::vector<std::string> texts = {sequence(between(0, alone ? 2500 : 120), letters)};
        for (int k = alone ? 1 : between(8, 40); k > 0; --k)
            texts.push_back(edited(texts[0], letters));

        const auto text = [&](uint32_t k) {
            return SequenceView{reinterpret_cast<const uint8_t*>(texts[k].data()),
                                int64_t(texts[k].size())};
        };
        std::vector<SequencePair> pairs;
        for (uint32_t k = 1; k < texts.size(); ++k)
            pairs.push_back({text(shared ? 0 : k - 1), text(k), shared ? 0 : k - 1, k});
        const int hits = between(0, scheme.costs(false).local && alone ? 3 : 1);
        const int64_t memory = between(0, 3) ? 1 << 30 : 1;
        const Shortcuts shortcuts = between(0, 1) ? Shortcuts::always : Shortcuts::when_faster;
        const bool same =
            answers({scheme, *builds[0], pairs, hits, memory, {}, shortcuts}) ==
            answers({scheme, *builds.back(), pairs, hits, 1 << 30, {}, Shortcuts::never});
        if (!same) std::printf("round %d differs\n", round);
        ++(same ? passed : failed);
    }
    std::printf("%s: %d passed, %d failed\n", builds[0]->name, passed, failed);
    return failed != 0;
}
