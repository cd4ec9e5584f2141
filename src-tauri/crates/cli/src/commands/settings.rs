//! `settings`.

use serde_json::json;
use tailproof_anchor::{Host, ServiceFlags, Services, Trial};
use tailproof_ledger::Result;
use tailproof_ledger::config::Settings;

use crate::arguments::{self, twin};
use crate::context::Context;
use crate::output::Exit;

pub(super) fn run(flags: arguments::Settings, context: &Context) -> Result<Exit> {
    let workspace = context.workspace()?;
    let before = workspace.settings()?;
    let mut settings = if flags.reset { Settings::default() } else { before.clone() };
    flags.layers.apply_to(&mut settings)?;
    settings.cadence = twin::<Option<_>>(flags.cadence)?.unwrap_or(settings.cadence);
    settings.bitcoin_core = flags.bitcoin_core.or(settings.bitcoin_core);
    for (list, given) in [
        (&mut settings.authorities, flags.tsa),
        (&mut settings.calendars, flags.calendar),
        (&mut settings.esplora, flags.esplora),
    ] {
        if !given.is_empty() {
            *list = given;
        }
    }

    let services =
        Services::new(&ServiceFlags::default(), settings.clone(), workspace.evm_settings()?, context.policy()?.trust)?;
    if settings != before {
        workspace.save_settings(&*context.signer()?, &settings)?;
    }
    if flags.test {
        let trials =
            (0..services.listed().len()).map(|place| services.try_service(place)).collect::<Result<Vec<_>>>()?;
        let line = |trial: &Trial| format!("{:<20} {}  {}", trial.service.role, trial.service.url, trial.detail);
        context.output.result(&json!({ "services": trials }), || trials.iter().map(line).collect());
        return Ok(Exit::done_if(trials.iter().all(|trial| trial.works)));
    }
    context.output.result(&settings, || {
        let layers: Vec<_> = services.layers().into_iter().map(|layer| layer.label()).collect();
        let cadence = json!(settings.cadence).as_str().unwrap_or_default().replace('_', " ");
        let listed = services.listed().into_iter().map(|service| format!("{:<20} {}", service.role, service.url));
        [format!("{:<20} {}", "Layers", layers.join(", ")), format!("{:<20} {cadence}", "Checkpoints")]
            .into_iter()
            .chain(listed)
            .collect()
    });
    Ok(Exit::Done)
}
