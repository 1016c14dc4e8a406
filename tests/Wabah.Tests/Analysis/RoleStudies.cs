namespace Wabah.Tests.Analysis;

/// <summary>Models in which it is hard to tell who is infected, or which flows are new infections.</summary>
internal static class RoleStudies
{
    public const string Virus = """
        dT/dt = s - d*T - k1*V*T
        dI/dt = k2*V*T - δ*I
        dV/dt = p*I - c*V
        s = 10
        d = 0.01
        k1 = 0.00005
        k2 = 0.00004
        δ = 0.5
        p = 100
        c = 3
        T(0) = 1000
        V(0) = 1
        time 0 to 200

        """;

    public const string Predator = """
        dS/dt = r*S*(1 - (S + I)/K) - β*S*I - p1*S*P
        dI/dt = β*S*I - c*I - p2*I*P
        dP/dt = e*p1*S*P + e*p2*I*P - d*P
        r = 1
        K = 100
        β = 0.02
        p1 = 0.02
        p2 = 0.03
        c = 0.3
        e = 0.5
        d = 0.4
        S(0) = 50
        I(0) = 5
        P(0) = 5
        time 0 to 200

        """;

    public const string Reduced = """
        dI/dt = β*(N - I - (1 - σ)*V)*I - (μ + γ)*I
        dV/dt = φ*(N - I - V) - σ*β*V*I - (μ + θ)*V
        N = 1000
        β = 0.001
        σ = 0.2
        μ = 0.01
        γ = 0.2
        φ = 0.05
        θ = 0.01
        I(0) = 10
        time 0 to 200

        """;

    public const string Unreduced = """
        dS/dt = μ*N - β*S*I - (μ + φ)*S + γ*I + θ*V
        dI/dt = β*S*I + σ*β*V*I - (μ + γ)*I
        dV/dt = φ*S - σ*β*V*I - (μ + θ)*V
        N = 1000
        β = 0.001
        σ = 0.2
        μ = 0.01
        γ = 0.2
        φ = 0.05
        θ = 0.01
        I(0) = 10
        S(0) = 990
        time 0 to 100

        """;

    public const string Cholera = CholeraHosts + "dB/dt = B*(nb - mb) + e*I\nnb = 0.1\nmb = 0.43";

    public const string CholeraNetRate = CholeraHosts + "dB/dt = nb*B + e*I\nnb = -0.33";

    public const string Vertical = """
        dS/dt = μ*ω*(1 - ν*C) + ψ*V - (μ0 + β*I + ε*β*C + γ3)*S
        dL/dt = (β*I + ε*β*C)*S - (μ0 + σ)*L
        dI/dt = σ*L - (μ0 + γ1)*I
        dC/dt = μ*ω*ν*C + q*γ1*I - (μ0 + μ1 + γ2)*C
        dR/dt = γ2*C + (1 - q)*γ1*I - μ0*R
        dV/dt = μ*(1 - ω) + γ3*S - (μ0 + ψ)*V
        μ = 0.0121
        μ0 = 0.00693
        μ1 = 0.002
        ω = 0.3
        ν = 0.11
        ψ = 0.1
        β = 1
        ε = 0.16
        γ1 = 4
        γ2 = 0.025
        γ3 = 0.1
        σ = 6
        q = 0.885
        S(0) = 0.5
        L(0) = 0.01
        I(0) = 0.01
        C(0) = 0.08
        R(0) = 0.3
        V(0) = 0.1
        time 0 to 300

        """;

    public const string TwoCities = """
        dS1/dt = a - β*S1*I1/(S1 + I1) - b*S1 + d*I1 - α*S1 + α*S2 - γ*α*S2*I2/(S2 + I2)
        dI1/dt = β*S1*I1/(S1 + I1) - (c + d + α)*I1 + α*I2 + γ*α*S2*I2/(S2 + I2)
        dS2/dt = a - β*S2*I2/(S2 + I2) - b*S2 + d*I2 - α*S2 + α*S1 - γ*α*S1*I1/(S1 + I1)
        dI2/dt = β*S2*I2/(S2 + I2) - (c + d + α)*I2 + α*I1 + γ*α*S1*I1/(S1 + I1)
        a = 1
        b = 0.2
        c = 0.4
        d = 0.3
        α = 0.9
        β = 0.6
        γ = 0.5
        S1(0) = 2
        I1(0) = 1
        S2(0) = 2
        I2(0) = 1
        time 0 to 200

        """;

    public const string RossMacdonald = """
        dx/dt = m*a*b*y*(1 - x) - r*x
        dy/dt = a*c*x*(1 - y) - μ*y
        m = 2
        a = 0.3
        b = 0.5
        c = 0.5
        r = 0.05
        μ = 0.1
        x(0) = 0.01
        time 0 to 200

        """;

    public const string TwoSexes = """
        dSm/dt = Λ - βf*Sm*If/Nf - μ*Sm + γ*Im
        dIm/dt = βf*Sm*If/Nf - (μ + γ)*Im
        dSf/dt = Λ - βm*Sf*Im/Nm - μ*Sf + γ*If
        dIf/dt = βm*Sf*Im/Nm - (μ + γ)*If
        Nm = Sm + Im
        Nf = Sf + If
        Λ = 10
        μ = 0.01
        γ = 0.1
        βf = 0.2
        βm = 0.4
        Sm(0) = 990
        Im(0) = 10
        Sf(0) = 1000
        time 0 to 200

        """;

    public const string Rumour = """
        dX/dt = Λ - λ*k*X*Y - μ*X
        dY/dt = λ*k*X*Y - α*k*Y*(Y + Z) - δ*Y - μ*Y
        dZ/dt = α*k*Y*(Y + Z) + δ*Y - μ*Z
        Λ = 0.02
        μ = 0.02
        λ = 0.1
        k = 6
        α = 0.05
        δ = 0.1
        X(0) = 0.99
        Y(0) = 0.01
        time 0 to 200

        """;

    public const string PeopleAndRodents = """
        dS_h/dt = θ_h - (β1*I_r + β2*I_h)*S_h/N_h - μ_h*S_h + φ*Q_h
        dE_h/dt = (β1*I_r + β2*I_h)*S_h/N_h - (α1 + α2 + μ_h)*E_h
        dI_h/dt = α1*E_h - (μ_h + δ_h + γ)*I_h
        dQ_h/dt = α2*E_h - (φ + τ + δ_h + μ_h)*Q_h
        dR_h/dt = γ*I_h + τ*Q_h - μ_h*R_h
        dS_r/dt = θ_r - β3*S_r*I_r/N_r - μ_r*S_r
        dE_r/dt = β3*S_r*I_r/N_r - (μ_r + α3)*E_r
        dI_r/dt = α3*E_r - (μ_r + δ_r)*I_r
        N_h = S_h + E_h + I_h + Q_h + R_h
        N_r = S_r + E_r + I_r
        θ_h = 200
        θ_r = 100
        β1 = 0.25
        β2 = 3
        β3 = 0.9
        α1 = 2
        α2 = 2
        α3 = 2
        φ = 2
        τ = 0.52
        γ = 0.83
        μ_h = 0.02
        μ_r = 0.2
        δ_h = 0.2
        δ_r = 0.5
        S_h(0) = 9900
        I_h(0) = 100
        S_r(0) = 490
        I_r(0) = 10
        time 0 to 100

        """;

    private const string CholeraHosts = """
        dS/dt = n*(H - S) - a*B/(K + B)*S
        dI/dt = a*B/(K + B)*S - r*I
        H = 10000
        n = 0.0001
        a = 1
        K = 10^6
        r = 0.2
        e = 10
        S(0) = 9999
        I(0) = 1
        time 0 to 100

        """;
}
