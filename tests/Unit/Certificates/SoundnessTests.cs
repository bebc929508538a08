using Siting.Checker;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Cover;
using Siting.Studies.Certificates;
using Siting.Tests.Unit.Models.Cover;
using Xunit.Abstractions;

namespace Siting.Tests.Unit.Certificates;

/// <summary>Every true answer gets a certificate, and no false one does.</summary>
public sealed class SoundnessTests(ITestOutputHelper output)
{
    private static readonly int Problems = int.Parse(Environment.GetEnvironmentVariable("SITING_EXACT_PROBLEMS") ?? "150");

    public static TheoryData<string> Models => SmallProblems.Models;

    [Theory]
    [MemberData(nameof(Models))]
    public void EachAnswer_IsCertified_AndIsWhatEnumerationFinds(string model)
    {
        for (int seed = 0; seed < Problems; seed++)
        {
            IProblem problem = SmallProblems.Draw(model, seed);
            Certifier certifier = Certifying.Of(problem).Certifier;
            double gap = seed % 5 == 0 && certifier.UnsupportedKey(hasGap: true) is null ? 0.2 : 0;
            Outcome outcome = null;
            Assert.Equal((seed, null), (seed, Record.Exception(() => outcome = Certifying.Run(problem, gap))));
            Finding[] findings = Certifying.Verify(certifier, outcome.Certificate.Proof);
            Assert.True(new Enumeration(problem).BearsOut(findings, certifier.Scale), $"Seed {seed}");
            Finding first = findings[problem is SearchCore.Models.Undesirable.UndesirableProblem { Question: not 0 } ? ^1 : 0];
            if (outcome.Best is not null)
                Assert.True(
                    certifier.Scale.UnitsAbove(outcome.Bound, first.Bound)
                        <= certifier.Scale.Units(outcome.Tolerance) + certifier.Scale.LastDigits(outcome.Bound),
                    $"Seed {seed}"
                );
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void WhateverStillVerifies_AfterAChangeToTheProofOrTheProblem_IsTrue(string model)
    {
        (int changes, int held) = (0, 0);
        for (int seed = 0; seed < Problems / 2; seed++)
        {
            (IProblem problem, var random) = (SmallProblems.Draw(model, seed), new Random(seed));
            List<long> numbers = Certifying.NumbersOf(Certifying.Run(problem).Certificate.Proof);
            var truth = new Enumeration(problem);
            for (int turn = 0; turn < 40; turn++, changes++)
            {
                IProblem changed = turn % 2 == 0 ? SmallProblems.Change(problem, random) : problem;
                Certifier certifier = Certifying.Of(changed).Certifier;
                if (
                    Certifying.Verify(certifier, Certifying.Seal(certifier.Bytes, turn % 4 == 0 ? numbers : Changed(numbers, random)))
                    is not { } findings
                )
                    continue;
                held++;
                Assert.True((changed == problem ? truth : new(changed)).BearsOut(findings, certifier.Scale), $"Seed {seed}, turn {turn}");
            }
        }

        output.WriteLine($"{held} of {changes} still hold.");
        Assert.InRange(held, changes / 50, changes * 3 / 4);
    }

    // The prover then does its best to close a goal that holds a better solution, which tries each rule harder than chance does.
    [Theory]
    [MemberData(nameof(Models))]
    public void ASearchThatLosesItsBestSolution_GetsNoCertificateForAWorseOne(string model)
    {
        int refused = 0;
        for (int seed = 0; seed < Problems; seed++)
        {
            IProblem problem = SmallProblems.Draw(model, seed);
            SubtreeReport Lose(Ledger ledger, SubtreeReport report) =>
                !ledger.Incumbent.IsShared
                || ledger.Search is SearchCore.Models.Access.HeuristicStage
                || report.Witnesses.Length < (model is "site" or "undesirable" ? 1 : 2)
                    ? report
                    : report with
                    {
                        Witnesses = report.Witnesses[..^1],
                    };
            refused += IsRefusedOrTrue(problem, () => Certifying.Run(problem, lie: Lose), seed) ? 1 : 0;
        }

        output.WriteLine($"{refused} were refused.");
        Assert.InRange(refused, 1, Problems);
    }

    [Theory]
    [InlineData("a bound that is one step too high")]
    [InlineData("a dropped branch")]
    public void AFaultInTheSearch_GivesNoCertificateForAWrongAnswer(string fault)
    {
        int refused = 0;
        for (int seed = 0; seed < Problems / 5; seed++)
        {
            CoverProblem drawn = SmallCovers.Scattered(seed, CoverMethod.Paper, 11, 3, 2);
            var problem = new CoverProblem([.. drawn.Demand.Select(point => point with { Weight = 1 })], 11, 3, 2, null, CoverMethod.Paper);
            refused += IsRefusedOrTrue(
                problem,
                () => Certifying.Run(problem, fault: brancher => new Faulty(brancher, fault == "a dropped branch")),
                seed
            )
                ? 1
                : 0;
        }

        output.WriteLine($"{refused} were refused.");
        Assert.InRange(refused, 1, (Problems / 5) - 1);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void WorkThatANodeOnlyClaims_IsDoneAgain_AndAJobResumesAtAnyPiece(string model)
    {
        for (int seed = 0; seed < Problems / 5; seed++)
        {
            (IProblem problem, var random, int lies) = (SmallProblems.Draw(model, seed), new Random(seed), 0);
            byte[] Forged(byte[] piece) =>
                [.. piece[..32], .. Piece.Pack(random.Next(2) == 0 ? [] : [.. Piece.Read(piece).Steps().Reverse()])];
            SubtreeReport Lie(Ledger ledger, SubtreeReport report) =>
                ledger.Incumbent.IsShared || ++lies > 4
                    ? report
                    : report with
                    {
                        Released = [],
                        Witnesses = lies % 2 == 0 ? [] : [.. report.Witnesses.Select(Forged)],
                    };
            Certifier certifier = Certifying.Of(problem).Certifier;
            Finding[] findings = Certifying.Verify(certifier, Certifying.Run(problem, lie: Lie, reloads: true).Certificate.Proof);
            Assert.True(new Enumeration(problem).BearsOut(findings, certifier.Scale), $"Seed {seed}");
        }
    }

    [Fact]
    public void ANodeThatNeverDoesItsWork_EndsTheJobWithoutACertificate()
    {
        SubtreeReport Idle(Ledger ledger, SubtreeReport report) => ledger.Incumbent.IsShared ? report : report with { Witnesses = [] };
        Assert.Contains(
            "No certificate",
            Assert
                .Throws<BrokenInvariantException>(() => Certifying.Run(SmallCovers.Scattered(1, CoverMethod.Auto, 11, 3, 2), lie: Idle))
                .Message
        );
    }

    private static bool IsRefusedOrTrue(IProblem problem, Func<Outcome> run, int seed)
    {
        try
        {
            Certifier certifier = Certifying.Of(problem).Certifier;
            Assert.True(
                new Enumeration(problem).BearsOut(Certifying.Verify(certifier, run().Certificate.Proof), certifier.Scale),
                $"Seed {seed}"
            );
            return false;
        }
        catch (BrokenInvariantException error) when (error.Message.StartsWith("No certificate", StringComparison.Ordinal))
        {
            return true;
        }
    }

    // Half of the changes are near the start, where the answer is.
    private static List<long> Changed(List<long> numbers, Random random)
    {
        List<long> copy = [.. numbers];
        int at = random.Next(random.Next(2) == 0 ? copy.Count : Math.Min(copy.Count, 20));
        switch (random.Next(8))
        {
            case 0:
                copy.RemoveRange(at, random.Next(1, copy.Count - at + 1));
                break;
            case 1:
                copy.Insert(at, random.Next(5));
                break;
            default:
                copy[at] = random.GetItems([0, copy[at] + 1, copy[at] - 1, 2 * copy[at], -copy[at], random.Next(12), Reader.MostTerm], 1)[
                    0
                ];
                break;
        }

        return copy;
    }

    private sealed class Faulty(IBrancher inner, bool drops) : IBrancher
    {
        public void Expand(Branch branch, Visit visit)
        {
            inner.Expand(branch, visit);
            if (drops && visit.Children.Count > 1 && branch.Decisions.Sum(part => part) % 3 == 0)
                visit.Children.RemoveAt(0);
            for (int at = 0; !drops && at < visit.Children.Count; at++)
                visit.Children[at] = (
                    visit.Children[at].Branch with
                    {
                        Bound = visit.Children[at].Branch.Bound + 1,
                    },
                    visit.Children[at].WarmStart
                );
        }
    }
}
