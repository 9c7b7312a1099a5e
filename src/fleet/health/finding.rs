//! Everything that the diagnostics can say. docs/diagnostics.md explains each.

/// How much a finding matters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// Nothing to do.
    Ok,
    /// Something is unknown, or needs a look.
    Warn,
    /// The fleet cannot be given its guarantee.
    Error,
}

macro_rules! findings {
    ($($variant:ident => $level:ident $headline:literal,)+) => {
        /// The fixed part of a diagnostic message.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Finding {
            $(#[doc = $headline] $variant,)+
        }

        impl Finding {
            /// Every finding.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// How much it matters.
            pub const fn level(self) -> Level {
                match self {
                    $(Self::$variant => Level::$level,)+
                }
            }

            /// The words that its message starts with.
            pub const fn headline(self) -> &'static str {
                match self {
                    $(Self::$variant => $headline,)+
                }
            }
        }
    };
}

findings! {
    Proven => Ok "Proven controllable",
    Nominal => Ok "Controllable",
    NotChecked => Warn "Not checked yet",
    OutOfDate => Warn "Out of date",
    LinksUnknown => Warn "Links unknown",
    NotProven => Warn "Not proven",
    UnheardNeighbor => Warn "Neighbour not reporting",
    NearlyUncontrollable => Error "Nearly uncontrollable",
    Uncontrollable => Error "Uncontrollable",
    OutOfReach => Error "Out of reach",
    NominalRefused => Error "Cannot test nominal",

    Leading => Ok "Leading",
    StandingBy => Ok "Standing by",
    NoLeaders => Warn "No leaders yet",
    EveryoneLeads => Warn "Every robot has to lead",
    SlowSolve => Warn "Solve is slow",
    OverBudget => Warn "Over budget",
    NotObeying => Warn "Not obeying the plan",
    ListsWithoutBudget => Warn "Links ignored without a budget",

    Reporting => Ok "Reporting",
    NoRobots => Warn "No robot has reported",
    Refused => Warn "Report refused",
    UnheardPublisher => Warn "Publisher cannot be heard",
    Flapping => Warn "Reports keep flipping",

    Configured => Ok "Configured",
    UnknownParameter => Warn "Unknown parameter",
    NoClock => Warn "No simulated time",
}
