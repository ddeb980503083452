use super::*;
use crate::formats::testing::{fixture, source, text_fixture};
use crate::model::{Backup, CommodityId, Disjoint, Draft, Instance, NodeId};

/// Along the equator, a degree is 111.19 km. D lies to the north.
const SITES: &str = "name,longitude,latitude\nA,0,0\nB,1,0\nC,2,0\nD,1,1\n";

fn previewed(text: &[u8], mut given: Answers, answers: &[(&str, &str)]) -> Preview {
    given.extend(answers.iter().map(|&(key, answer)| (key.into(), answer.into())));
    Session::new(&[source("", text)]).preview(&given)
}

fn imported(answers: &[(&str, &str)]) -> Preview {
    previewed(SITES.as_bytes(), Vec::new(), answers)
}

fn outcome(preview: &Preview) -> Draft {
    assert!(!preview.has_refusal() && preview.error.is_none(), "{preview:?}");
    Instance::read(&preview.network.as_ref().unwrap().json).unwrap().data().clone()
}

fn set_up(draft: &Draft, sites: &[usize], demands: &[usize], answers: &[(&str, &str)]) -> Draft {
    let sites = sites.iter().copied().map(NodeId::new).collect();
    let demands = demands.iter().copied().map(CommodityId::new).collect();
    let json = Instance::new(draft.clone()).unwrap().to_json();
    outcome(&previewed(json.as_bytes(), in_place(&sites, &demands), answers))
}

fn question<'a>(preview: &'a Preview, key: &str) -> &'a Question {
    preview.sections.iter().flat_map(|it| &it.questions).find(|it| it.key == key).unwrap()
}

fn ends(draft: &Draft) -> Vec<String> {
    let name = |id: NodeId| draft.nodes[id.index()].name.as_str();
    draft.commodities.iter().map(|it| [name(it.source), name(it.sink)].concat()).collect()
}

fn unroutable(draft: Draft) -> usize {
    crate::paths::diagnose(&Instance::new(draft).unwrap(), 1.0).len()
}

#[test]
fn a_latency_limit_brings_its_metric_and_displaces_the_usual_detour_factor() {
    assert_eq!(outcome(&imported(&[])).commodities[0].limits, [Some(166.785)]);
    let draft = outcome(&imported(&[("limit time (ms)", "2")]));
    assert_eq!(ends(&draft), ["AB", "AC", "AD", "BC", "BD", "CD"]);
    assert_eq!(draft.arcs[0].weights, [111.19, 0.55595]);
    assert!(draft.commodities.iter().all(|it| it.limits == [None, Some(2.0)]));
}

#[test]
fn the_hinted_limit_works_and_one_digit_less_is_warned_of() {
    let remark = |preview: &Preview| question(preview, "limit time (ms)").remark.clone().unwrap();
    assert_eq!(remark(&imported(&[])), Remark::Hint("Needs at least 1.12".into()));
    let [enough, short] = ["1.12", "1.11"].map(|limit| imported(&[("limit time (ms)", limit)]));
    assert_eq!([unroutable(outcome(&enough)), unroutable(outcome(&short))], [0, 1]);
    assert!(matches!(remark(&enough), Remark::Hint(_)));
    assert_eq!(
        remark(&short),
        Remark::Warning("Too tight for 1 demand; needs at least 1.12".into())
    );
}

#[test]
fn a_list_with_no_headings_is_taken_as_sites_in_an_order_that_can_be_changed() {
    let first = |text: &str, answers| {
        let preview = previewed(text.as_bytes(), Vec::new(), answers);
        assert!(!preview.is_plain);
        outcome(&preview).nodes[0].location
    };
    let list = "Oslo\t59.9\t10.7\nRome\t41.9\t12.5\n";
    assert_eq!(first(list, &[]), Some([10.7, 59.9]));
    assert_eq!(first(list, &[("axes", "longitude latitude")]), Some([59.9, 10.7]));
    assert_eq!(first("Tokyo,139.7,35.7\nRome,12.5,41.9\n", &[]), Some([139.7, 35.7]));
    assert_eq!(first("A,200,5\nB,7,300\n", &[]), None);
}

#[test]
fn each_site_gets_one_demand_to_each_hub() {
    let draft = outcome(&imported(&[("demands", "hubs"), ("Hub", "B"), ("Hub 2", "D")]));
    assert_eq!(ends(&draft), ["AB", "AD", "CB", "CD", "DB"]);
}

#[test]
fn backups_come_with_a_detour_factor_that_is_enough() {
    // A to B is 111.19 km, or 268.44 by D; the limit is 1.5 times the first.
    let preview = imported(&[("backup", "node")]);
    assert_eq!(question(&preview, "backup-stretch").answer, "1.7");
    let backup = Backup { disjoint: Disjoint::Node, limits: vec![Some(283.5345)] };
    assert_eq!(outcome(&preview).commodities[0].backup, Some(backup));
    let chain = previewed(b"from,to,two-way\nA,B,yes\nB,C,yes", Vec::new(), &[("backup", "link")]);
    assert!(matches!(question(&chain, "backup-stretch").remark, Some(Remark::Warning(_))));
}

#[test]
fn a_capacity_column_is_asked_about() {
    let text = b"from,to,cost,time,capacity\nA,B,1,1,40\n\nfrom,to,demand,max time\nA,B,5,2\n";
    let [asked, enforced] =
        ["", "yes"].map(|it| previewed(text, Vec::new(), &[("capacities", it)]));
    assert!(!asked.is_plain);
    assert_eq!([&asked, &enforced].map(|it| outcome(it).arcs[0].capacity), [None, Some(40.0)]);
}

#[test]
fn the_currency_is_the_one_that_the_costs_name() {
    for (headings, cells, currency) in [
        ("cost (k€/month),cost per t (EUR)", "1,2", "kEUR"),
        ("cost", "£1.2k", "GBP"),
        ("cost ($)", "1", "$"),
        ("cost (thousands),flow cost (EUR)", "1,2", ""),
        ("cost", "1", ""),
    ] {
        let text = format!("from,to,{headings}\nA,B,{cells}\n\nfrom,to,demand\nA,B,1\n");
        assert_eq!(outcome(&previewed(text.as_bytes(), Vec::new(), &[])).currency, currency);
    }
}

#[test]
fn with_no_answers_an_open_network_stays_as_it_is() {
    let whole = outcome(&imported(&[("backup", "link"), ("capacity", "9"), ("currency", "€")]));
    assert_eq!((whole.arcs[5].capacity, whole.currency.as_str()), (Some(9.0), "€"));
    for draft in [whole, Instance::read(fixture("sndlib.txt")).unwrap().data().clone()] {
        assert_eq!(set_up(&draft, &[], &[], &[]), draft);
        assert_eq!(set_up(&draft, &[], &[0], &[]), draft);
    }
}

#[test]
fn limits_and_backups_change_on_the_selected_demands_alone() {
    let before = outcome(&imported(&[("backup", "link")]));
    let answers = [("limit distance (km)", "500"), ("limit hops", "2"), ("backup", "remove")];
    let after = set_up(&before, &[], &[1], &answers);
    assert_eq!(ends(&after), ends(&before));
    let changed = &after.commodities[1];
    assert_eq!((&changed.limits[..], &changed.backup), (&[Some(500.0), Some(2.0)][..], &None));
    assert_eq!(after.commodities[0].limits, [before.commodities[0].limits[0], None]);
    assert!(after.commodities[0].backup.is_some());
}

#[test]
fn selected_sites_get_the_links_and_demands_that_they_lack_at_the_rates_of_the_rest() {
    let answers = [("cost-per-km", "10"), ("speed", "fibre"), ("demands", "hubs"), ("Hub", "A")];
    let mut before = outcome(&imported(&answers));
    let whole = before.arcs.clone();
    before.arcs.retain(|arc| arc.tail.index() == 0);
    let after = set_up(&before, &[0, 1, 2], &[], &[("links", "all"), ("demands", "pairs")]);
    assert_eq!(after.arcs, whole[..4]);
    assert_eq!(ends(&after), ["BA", "CA", "DA", "BC"]);
    let answers =
        [("links", "delaunay"), ("old links", "yes"), ("demands", "pairs"), ("old demands", "yes")];
    let replaced = set_up(&before, &[0, 1, 2], &[], &answers);
    assert!(replaced.arcs.len() <= 4 && replaced.arcs[0] == whole[2]);
    assert_eq!(ends(&replaced), ["DA", "AB", "AC", "BC"]);
}

#[test]
fn a_drawing_of_bare_sites_is_set_up_with_the_usual_answers() {
    let json = br#"{"version": 1, "metrics": ["time"], "arcs": [], "commodities": [], "nodes":
        [{"name": "A", "x": 0, "y": 0}, {"name": "B", "x": 30, "y": 41}]}"#;
    let draft = set_up(Instance::read(json).unwrap().data(), &[], &[], &[]);
    assert_eq!((draft.arcs[0].opening_cost, &draft.arcs[0].weights[..]), (50.8, &[50.8][..]));
    assert_eq!(draft.commodities[0].limits, [Some(76.2)]);
}

#[test]
fn the_preview_asks_until_the_doubt_is_settled() {
    let session =
        Session::new(&[source("", text_fixture("parcels.csv").replace("flow cost", "toll"))]);
    let preview = session.preview(&Vec::new());
    let column = &preview.tables[0].columns[3];
    assert!(column.doubt.is_some() && preview.network.is_none() && preview.error.is_none());
    let answers = vec![(column.address.clone(), column.role.clone())];
    let network = session.preview(&answers).network.unwrap();
    assert_eq!(Instance::read(network.json), Instance::read(fixture("parcels.csv")));
    assert_eq!(network.summary, "3 sites, 3 one-way links, 2 demands, 2 metrics");
    assert!(network.notes.iter().all(|note| !note.contains("--")));
}

#[test]
fn the_preview_is_skipped_unless_commodities_limits_or_a_way_back_are_missing() {
    let is_plain = |text: &str| Session::new(&[source("", text)]).preview(&Vec::new()).is_plain;
    let parcels = text_fixture("parcels.csv");
    assert!(
        is_plain(&parcels)
            && is_plain(&text_fixture("sndlib.txt").replace("3.00 2", "3 UNLIMITED"))
    );
    assert!(!is_plain(&parcels.replace("Köln,Zürich,1500", "Zürich,Köln,1500")));
    assert!(!is_plain(&parcels.replace(",6,0.95", ",,").replace("3.5", "")));
    assert!(!is_plain(&text_fixture("topology.gml")));
}

#[test]
fn the_preview_suggests_links_and_commodities_for_sites_and_marks_a_wrong_answer() {
    let session = Session::new(&[source("", fixture("faults/sites-only.csv"))]);
    let summary = session.preview(&Vec::new()).network.unwrap().summary;
    assert_eq!(summary, "4 sites, 6 two-way links, 6 demands, 1 metric");
    let answers =
        [("links", "nearest:2"), ("speed", "lorry"), ("demands", "pairs"), ("limit hops", "2")];
    let mut answers: Vec<(String, String)> =
        answers.map(|(key, it)| (key.into(), it.into())).into();
    let summary = session.preview(&answers).network.unwrap().summary;
    assert_eq!(summary, "4 sites, 5 two-way links, 6 demands, 3 metrics");
    answers.push(("limit time (h)".into(), "5 km".into()));
    assert!(session.preview(&answers).has_refusal());
}

#[test]
fn an_answer_shows_before_the_next_preview_as_it_will_in_that() {
    let file = source("", "From,To,Cost\nA,B,1\n");
    let session = Session::new(&[file]);
    let answers = [("direction", "two-way"), ("#1.3", "flow-cost")];
    let mut early = session.preview(&Vec::new());
    answers.iter().for_each(|(key, answer)| early.show_answer(key, answer));
    let late = session.preview(&answers.map(|(key, answer)| (key.into(), answer.into())).into());
    assert_eq!(early.sections[0], late.sections[0]);
    assert_eq!(early.tables[0].columns, late.tables[0].columns);
}
