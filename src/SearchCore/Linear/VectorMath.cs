using System.Numerics;
using System.Runtime.CompilerServices;

namespace Siting.SearchCore.Linear;

/// <summary>Dense kernels. Without vector hardware, the scalar tails do all the work.</summary>
internal static unsafe class VectorMath
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(double* a, double* b, int length)
    {
        int i = 0,
            lanes = Vector<double>.Count;
        double sum = 0;
        if (Vector.IsHardwareAccelerated)
        {
            Vector<double> even = Vector<double>.Zero,
                odd = Vector<double>.Zero;
            for (; i + (2 * lanes) <= length; i += 2 * lanes)
            {
                even += Vector.Load(a + i) * Vector.Load(b + i);
                odd += Vector.Load(a + i + lanes) * Vector.Load(b + i + lanes);
            }

            sum = Vector.Sum(even + odd);
        }

        for (; i < length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(double* target, double* source, double factor, int length)
    {
        int i = 0,
            lanes = Vector<double>.Count;
        if (Vector.IsHardwareAccelerated)
        {
            var scale = new Vector<double>(factor);
            for (; i + lanes <= length; i += lanes)
                (Vector.Load(target + i) + (Vector.Load(source + i) * scale)).Store(target + i);
        }

        for (; i < length; i++)
            target[i] += source[i] * factor;
    }
}
