using HandLab.Kinematics.Geometry;

namespace HandLab.Kinematics.Filters;

/// <summary>A 3×3 block of a Jacobian, and the first state that it multiplies.</summary>
internal readonly record struct Block(int Column, Mat3 Value);

/// <summary>An off-diagonal 3×3 block of a transition matrix that is otherwise the identity.</summary>
internal readonly record struct Coupling(int Row, int Column, Mat3 Value);

/// <summary>The linear algebra of an error-state Kalman filter whose states come in threes.</summary>
internal interface IKalmanAlgebra
{
    /// <summary>The covariance between two triples of states. Setting it sets its mirror image too.</summary>
    Mat3 this[int row, int column] { get; set; }

    /// <summary>Gives a triple a new covariance, and no correlation with the others.</summary>
    void Reset(int first, Mat3 covariance);

    /// <summary>P ← F P Fᵀ. The couplings act in turn, so each sees the effect of those before it.</summary>
    void Propagate(ReadOnlySpan<Coupling> couplings);

    /// <summary>Takes in three measurements with independent errors, and returns twice their negative log-likelihood.</summary>
    double Update(ReadOnlySpan<Block> jacobian, Vec3 residual, double variance);

    /// <summary>What the updates have found the triple's error to be. Taking it sets it back to zero.</summary>
    Vec3 TakeCorrection(int first);
}
