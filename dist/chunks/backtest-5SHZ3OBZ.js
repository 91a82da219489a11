"use strict";
var H=Object.defineProperty;var He=Object.getOwnPropertyDescriptor;var De=Object.getOwnPropertyNames;var Fe=Object.prototype.hasOwnProperty;var qe=(e,t)=>{for(var a in t)H(e,a,{get:t[a],enumerable:!0})},_e=(e,t,a,l)=>{if(t&&typeof t=="object"||typeof t=="function")for(let s of De(t))!Fe.call(e,s)&&s!==a&&H(e,s,{get:()=>t[s],enumerable:!(l=He(t,s))||l.enumerable});return e};var Ke=e=>_e(H({},"__esModule",{value:!0}),e);var Kt={};qe(Kt,{command:()=>je});module.exports=Ke(Kt);var M=require("./chunk-7XJZJFGS.js"),Yt=require("./chunk-NUFRM6SI.js"),Gt=require("./chunk-YUZKRL3A.js"),Jt=require("./chunk-AZNTUNXX.js"),g=require("./chunk-WBW7DOG5.js"),O=require("./chunk-I3VQTYQB.js"),$e=require("./chunk-XOOWNC5D.js"),ve=require("./chunk-QD6J4ZM4.js"),xe=require("./chunk-KZXOOR7Z.js"),Qt=require("./chunk-FBJVBLYU.js"),ke=require("./chunk-4XBJ5N2D.js"),Me=require("./chunk-I6OHWG4Y.js"),Vt=require("./chunk-LWNR4GRS.js"),Xt=require("./chunk-MB4CUOQ6.js"),
P=require("./chunk-FM5EJC75.js"),Zt=require("./chunk-SVAKTG6T.js"),Ae=require("./chunk-PE5IYBIC.js"),Se=require("./chunk-FG6ARPQN.js"),ea=require("./chunk-LARTV3QI.js"),ta=require("./chunk-ZUSRMQZ7.js"),aa=require("./chunk-WTXHKGRX.js"),la=require("./chunk-H2IF7WZ2.js"),sa=require("./chunk-NOQVND44.js"),ra=require("./chunk-JG6RKYQK.js"),Oe=require("./chunk-7TWG2FTC.js"),ia=require("./chunk-QBTUX4YB.js"),We=require("./chunk-OAJ2TUPT.js"),A=require("./chunk-Y3QCZJ2A.js"),oa=require("./chunk-NUFRM6SI.js"),
na=require("./chunk-W7BXS42S.js"),W=require("./chunk-ZOGSPPMC.js"),da=require("./chunk-JKKXP3WU.js"),ca=require("./chunk-7EKEVVJR.js"),pa=require("./chunk-AWL63PRX.js"),ua=require("./chunk-KM7ITBZG.js"),ma=require("./chunk-PV54O5XB.js"),fa=require("./chunk-XXTTIBLB.js"),ha=require("./chunk-5IHMS372.js"),ga=require("./chunk-QZ6ZLUE2.js"),ba=require("./chunk-2WLCJAGM.js"),wa=require("./chunk-TVSEATBE.js"),ya=require("./chunk-2GNEV32U.js"),$a=require("./chunk-QADGRR4A.js"),va=require("./chunk-N3SB7GE4.js"),
xa=require("./chunk-PUMDFQ7J.js"),ka=require("./chunk-AMLOVDZE.js"),v=require("./chunk-CQ2QNMMH.js"),Ma=require("./chunk-VUKQDNL5.js"),L=require("./chunk-4RA5HKDG.js"),Te=require("./chunk-QA6EP6T3.js"),x=require("./chunk-U4VMQPK4.js"),h=require("./chunk-2UCSXRI3.js"),Aa=require("./chunk-EPXOE4VI.js"),T=require("node:fs"),Ce=require("node:path"),Ie=require("node:async_hooks"),N=({plan:e})=>e.operations.filter(t=>t.kind==="add-label");function D({kind:e,because:t},a){let l=i=>t.startsWith(`${i}:`)||
e==="comment"&&t.includes(`; ${i}:`),s=a.filter(l);return s.length>0?s:t.split(": ",1)}var Ue=5;function X(e){return e.flatMap(({item:t,plan:a,laterClose:l})=>{let s=a.operations.find(({kind:d})=>d==="close")??l;if(!s)return[];let i=t.duplicateOf===void 0?t.closeReason:"duplicate",{number:o,title:r}=t;return{number:o,title:r,because:s.because,afterWarning:s===l,outcome:i}})}function Ye(e,t,a){let l=e.toReversed(),s=X(l).filter(({outcome:r})=>r==="completed").map(({number:r,title:d,because:c})=>({
kind:"wrong-close",number:r,title:d,planned:c,people:"closed it as completed"})),i=l.flatMap(Ge).sort((r,d)=>d.sureness-r.sureness),o=new Set;return[s,i.flatMap(({label:r,miss:d})=>o.size<o.add(r).size?d:[]),l.flatMap(r=>Je(r,a.get(r.item.number))),l.flatMap(r=>Qe(r,t))].flatMap(r=>r.slice(0,Ue))}var F=({item:e},t,a,l)=>({kind:t,number:e.number,title:e.title,planned:a,people:l});function Ge(e){return N(e).flatMap(({label:t,because:a})=>{let l=e.chosen.filter(o=>(0,A.b)(o)===(0,A.b)(t));if(l.length===
0||(0,h.c)(l,t))return[];let s=e.plan.learned?.find(o=>(0,h.b)(o.label,t))?.score??1,i=F(e,"wrong-label",`${t}, by ${a}`,l.join(", "));return{label:t,miss:i,sureness:a.startsWith("learn:")?s:1}}).slice(0,1)}function Je(e,t){let{similar:a}=e.plan;if(!t||!a||a.some(({number:s})=>t.includes(s)))return[];let l=a[0]?`best match #${a[0].number}`:"no match";return[F(e,"missed-duplicate",l,`duplicate of #${e.item.duplicateOf}`)]}function Qe(e,t){if(N(e).length>0)return[];let a=e.chosen.filter(l=>(0,h.c)(
t,l));return a.length>0?[F(e,"missed-label","no label",a.join(", "))]:[]}var Z={ok:!1,why:"a backtest asks no model without --ask-model",retry:!1};function Ve(e,t){return{usage:e?.usage??{calls:0,inputTokens:0,outputTokens:0},async ask(a){return t(),e?e.ask(a):Z},embed:async(a,l)=>e?.embed(a,l)??Z,decides:a=>e?.decides(a)??!1}}function Xe({item:e,template:t}){let{duplicateOf:a,closedBy:l,timelineMissing:s,...i}=(0,P.c)(e,-1);return{...i,state:"open",closeReason:null,closedAt:null,updatedAt:e.createdAt,
locked:!1,labels:t?.labels??[],assignees:[],type:null,reactions:0,comments:0}}function q(e,t){let{item:a}=e;if(a.updatedAt<t&&(a.closedAt??0)<t&&(a.timeline.at(-1)?.at??0)<t)return e;let{closedBy:l,...s}=(0,P.d)(a,o=>(a.timeline[o]?.at??0)>=t);if(s.updatedAt>=t&&(s.updatedAt=s.timeline.at(-1)?.at??s.createdAt),s.state==="open"||(s.closedAt??0)>=t){let o={...s,state:"open",closeReason:null,closedAt:null};return{...e,title:s.title,closedAt:null,closedBy:null,item:o}}let i=(0,L.b)(s,"closed").at(-1)?.
actor??e.closedBy;return{...e,title:s.title,closedAt:s.closedAt,closedBy:i,item:s}}function Ze(e,t){let{item:a}=e,l=a.timeline.flatMap((s,i)=>s.kind==="labeled"&&e.by(i)==="person"&&!tt(a,i)?s.label:[]);return(0,h.d)([...a.labels,...l]).filter(s=>!(0,h.c)(t,s))}var et=10*6e4;function tt({timeline:e},t){let a=e[t];return e.some((l,s)=>s>t&&l.kind==="unlabeled"&&a?.kind==="labeled"&&l.label===a.label&&l.at-a.at<et)}var at=.8,lt=10,st=5e3;function ee(e){if(e===0)return[];let t=Math.floor(e*at);return t<
lt?[[0,e]]:[...ee(t),[t,e]]}async function rt(e,t,a){let l=new Ie.AsyncLocalStorage,s=Ve(e.model,()=>{let m=l.getStore();m&&m.modelCalls++}),i=(0,$e.a)(e.model?e.config.model.concurrency:1),o=await(0,M.d)(e),r,d=()=>r??=(0,W.e)(t.issues.map(m=>({...m,title:(0,P.c)(m.item,-1).title}))),c=[],[n,p]=[0,performance.now()];for(let[m,f]of ee(t.issues.length)){let y=t.issues.slice(m,f).filter(w=>a.has(w)),[b]=y;if(!b||e.signal.aborted)continue;let G=()=>l.getStore()?.time??b.createdAt,J=t.issues.slice(0,
t.issues.indexOf(b)).map(w=>q(w,b.createdAt)),Q={...e,options:{...e.options,numbers:y.map(({number:w})=>w),apply:!1},repository:(0,ve.a)(J.map(({item:w})=>w)),writer:void 0,identity:{logins:e.identity.logins,person:null},history:{...it(t,J,G),similarity:d},model:s,now:G},Pe=await(0,M.a)(Q),ze=async w=>{if(e.signal.aborted)return[];let V={time:w.createdAt,modelCalls:0},z=Xe(w),R=await l.run(V,()=>(0,M.e)(new M.b(z,Q,{existingLabels:o}),Pe)),{operations:Ne,similar:Ee,learned:Be,owners:Le}=R.entry;
return++n%100===0&&await new Promise(Re=>setImmediate(Re)),performance.now()-p>st&&(p=performance.now(),e.log.info(`${n} of ${a.size} issues replayed.`)),[{item:w.item,plan:{operations:Ne,similar:Ee,learned:Be,owners:Le},linked:ot(R),laterClose:nt(R,t),given:z.labels,chosen:Ze(new We.a(w.item,e.identity,z.labels),z.labels),modelCalls:V.modelCalls,isNewest:f===t.issues.length}]};for(let w of await i.map(y,ze))c.push(...w)}return c}function it(e,t,a){return{issues:t,isWhole:!1,find(l){let s=e.find(
l);return s&&s.createdAt<=a()?q(s,a()):void 0},gone:async()=>[]}}function ot({entry:e,signals:t,setting:a}){let l=e.operations.some(i=>i.kind==="comment"&&D(i,["duplicates"]).includes("duplicates")),{max:s=3}=a.config.source.duplicates??{};return l?(t.duplicates?.links??[]).slice(0,s).map(({number:i})=>i):[]}function nt({item:e,entry:t,setting:a},l){let s=Object.values(a.config.source).flatMap(f=>(0,Te.a)(f)&&typeof f["close-after"]=="string"?(0,xe.a)(f["close-after"]):[]),i=t.operations.map(({kind:f})=>f);
if(s.length===0||!i.includes("comment")||i.includes("close"))return;let[o,r]=(0,Me.e)(e,t.operations,a),d=a.now+Math.max(...s)+1,c=l.find(r.signals.duplicates?.links[0]?.number??0),n=c!==void 0&&q(c,d).item.state==="open",p=r.signals.duplicates&&{...r.signals.duplicates,originalIsOpen:n},{operations:m}=(0,ke.a)(o,{...r,now:d,signals:{...r.signals,duplicates:p}});return m.find(({kind:f})=>f==="close")}var k=(e,t)=>t===0?null:Math.round(e/t*1e3)/1e3;function dt(e){let t=new Map,a=i=>{let o=i;for(let r=t.
get(o);r!==void 0;r=t.get(o))o=r;return o!==i&&t.set(i,o),o};for(let{number:i,duplicateOf:o}of e)o!==void 0&&a(i)!==a(o)&&t.set(a(i),a(o));let l=new Map,s=new Map;for(let{number:i,duplicateOf:o}of e.toSorted(W.d)){let r=l.get(a(i))??[];o!==void 0&&r.length>0&&s.set(i,r),l.set(a(i),[...r,i])}return s}function ct(e,t){let a=e.filter(({item:r})=>t.has(r.number)),l=a.filter(({linked:r})=>r.length>0),s=({item:r},d)=>d.some(c=>t.get(r.number)?.includes(c)),i=(r,d)=>k(r.filter(d).length,r.length),o=r=>i(
a,d=>s(d,d.plan.similar?.slice(0,r).map(({number:c})=>c)??[]));return{marked:a.length,recallAt1:o(1),recallAt5:o(5),recallAt10:o(10),commentsOnMarked:l.length,commentPrecision:i(l,r=>s(r,r.linked)),exactCommentPrecision:i(l,({item:r,linked:d})=>d.includes(r.duplicateOf??0)),commentsOnOthers:e.filter(({linked:r})=>r.length>0).length-l.length}}function te(e){let t=({item:s,plan:i})=>i.owners?.slice(0,3).some(({login:o})=>(0,h.c)(s.assignees,o)),a=s=>({issues:s.length,topThree:k(s.filter(t).length,
s.length)}),l=e.filter(({item:s})=>s.assignees.length>0);return{assigned:a(l),withoutSelfAssigned:a(l.filter(({item:s})=>!(0,h.c)(s.assignees,s.author)))}}var pt=12,ut=20,mt=({chosen:e,given:t},a)=>[...e,...t].some(l=>(0,A.b)(l)===(0,A.b)(a));function _(e,t,a){let[l,s,i,o,r]=[0,0,0,0,0];for(let d of e){let c=N(d).filter(t);l+=c.length,s+=c.filter(({label:n})=>mt(d,n)).length,i+=c.filter(({label:n})=>(0,h.c)(d.chosen,n)).length,o+=d.chosen.filter(a).length,r+=+(c.length>0)}return{added:l,right:i,
wanted:o,precision:k(i,l),precisionWhereSorted:k(i,s),recall:k(i,o),coverage:k(r,e.length)}}function ft(e,t){let a=[...t.keys()],l=new Map(a.map(n=>[n,{labels:new Set(t.get(n)),issues:new Set}]));for(let{item:n,plan:p,laterClose:m}of e)for(let f of[...p.operations,...m?[m]:[]])for(let y of D(f,a)){let b=l.get(y)??{labels:new Set,issues:new Set};l.set(y,b),b.issues.add(n.number),f.kind==="add-label"&&b.labels.add(f.label)}let s=new Set(e.flatMap(n=>[...N(n).map(({label:p})=>p),...n.chosen])),i=n=>new Set(
[...s].filter(p=>(0,h.f)(n,p))),o=i([...l.values()].flatMap(({labels:n})=>[...n])),r=n=>_(n,()=>!0,p=>o.has(p)),d=[...l].map(([n,{labels:p,issues:m}])=>{let f=i([...p]),y=_(e,b=>D(b,a).includes(n),b=>f.has(b));return{rule:n,issues:m.size,...y,coverage:k(m.size,e.length)}}),c=[...new Map([...o].map(n=>[(0,h.a)(n),n])).values()].map(n=>{let p=new Set([...o].filter(m=>(0,h.b)(m,n)));return{label:n,..._(e,m=>p.has(m.label),m=>p.has(m))}}).sort((n,p)=>p.wanted+p.added-n.wanted-n.added);return{total:r(
e),rules:d,labels:c,periods:ht(e,r)}}function ht(e,t){let a=Math.max(1,Math.min(pt,Math.floor(e.length/ut))),l=s=>Math.floor(s*e.length/a);return Array.from({length:a},(s,i)=>{let o=e.slice(l(i),l(i+1));return{from:new Date(o[0]?.item.createdAt??0).toISOString(),issues:o.length,...t(o)}})}async function gt(e,{last:t,askModel:a}){if(a&&!e.model)throw new x.b("--ask-model needs a key. Set GEMINI_API_KEY or OPENAI_API_KEY.");try{let l=await(0,W.g)(e),s=l.issues.filter(({item:r})=>r.state==="closed").
slice(-t);if(s.length===0)throw new x.b('There is no closed issue to replay. A snapshot marks one with "state": "closed".');let i={...a?e:bt(e),log:vt(e.log)},o=await rt(i,l,new Set(s));if(e.signal.aborted)throw new Error("The backtest was cancelled.");return wt(o,l,e,a)}finally{e.db.save()}}function bt(e){let{config:t,options:a}=e,l=t.source.duplicates&&{...t.source.duplicates,embeddings:void 0};return{...e,model:null,config:{...t,source:{...t.source,duplicates:l}},options:{...a,maxTriages:1/0}}}
function wt(e,t,a,l){let{config:s}=a,i=n=>s.features.some(p=>p.key===n),o=ft(e,yt(s)),r=dt(t.issues.map(({item:n})=>n)),d=n=>new Date(e.at(n)?.item.createdAt??0).toISOString(),c=e.filter(({isNewest:n})=>n);return{version:1,repository:a.repository.name,issues:e.length,from:d(0),to:d(-1),...o,duplicates:i("duplicates")?ct(e,r):null,owners:i("owners")?{all:te(e),newest:te(c)}:null,closes:X(e),misses:Ye(e,o.labels.map(({label:n})=>n),r),model:{asked:l,calls:e.reduce((n,{modelCalls:p})=>n+p,0),issues:e.
filter(({modelCalls:n})=>n>0).length},notes:$t(e,t,a)}}function yt({features:e,source:t}){return new Map(e.flatMap(a=>a.key==="learn"?[["learn",(0,A.a)(t.learn).labels]]:a.key==="rules"?a.rules.filter(l=>l.source.for!=="pull-requests").map(({title:l,labels:s})=>[l,s]):["fields","groups"].includes(a.key)?[]:[[a.key,a.group?.labels??a.modelLabels??[]]]))}function $t(e,{isWhole:t},{identity:a,config:l}){let s=({item:o})=>o.labels.length>0&&(0,L.b)(o,"labeled").length===0,i=({item:o})=>(0,L.b)(o,"la\
beled").some(({actor:r,label:d})=>(0,h.c)(a.logins,r)&&(0,h.c)(o.labels,d));return["Bodies are as last edited. Pull requests, and rules that wait for a reply or for time to pass, are not replayed.",e.some(s)&&"Some issues have no timeline, so later issues learn from their labels and assignees as they ended.",e.some(i)&&"Labels that this action put on and people left count as right, which flatters it.",l.source.duplicates?.embeddings!==void 0&&"Embeddings are used only with --ask-model, and are n\
ot among the calls.",!t&&"Only part of the history could be read. With --db-path, a second backtest reads on."].filter(o=>o!==!1)}function vt(e){let t=new Set,a=l=>t.size<t.add(typeof l=="string"?l:(0,x.a)(l)).size;return{info:l=>e.info(l),notice:l=>{a(l)&&e.notice(l)},warning:l=>{a(l)&&e.warning(l)},secret:l=>e.secret(l),redact:l=>e.redact(l)}}var S=e=>e===null?"\u2013":`${(e*100).toFixed(1)}%`,E=e=>e.slice(0,10),ae=["Added","By people","Precision","Where sorted","Recall","Coverage"],xt={"wrong\
-close":"wrong close","wrong-label":"wrong label","missed-duplicate":"missed duplicate","missed-label":"missed label"};function le({added:e,wanted:t,precision:a,precisionWhereSorted:l,recall:s,coverage:i}){return[e,t,...[a,l,s,i].map(o=>({share:o}))]}function se(e,{assigned:t,withoutSelfAssigned:a}){return[[e,t.issues,{share:t.topThree}],[`${e}, not self-assigned`,a.issues,{share:a.topThree}]]}function re({issues:e,from:t,to:a}){let l=Date.parse(a)===0?"":` from ${E(t)} to ${E(a)}`;return`${(0,g.d)(
e,"closed issue")}${l}, replayed as opened.`}function ie({model:{asked:e,calls:t,issues:a}}){if(t===0)return"The config needs no model call on these issues.";let l=`${(0,g.d)(t,"model call")} on ${(0,g.d)(a,"issue")}`;return e?`It took ${l}.`:`With a key it would take ${l}, before any review. These figures are with no model: add --ask-model to include it.`}function kt(e){let{marked:t,commentsOnMarked:a,commentsOnOthers:l}=e,s=(0,g.d)(l,t>0?"other issue":"issue"),i=[["The original is the best mat\
ch",t,{share:e.recallAt1}],["It is among the best 5",t,{share:e.recallAt5}],["It is among the best 10",t,{share:e.recallAt10}],["There is a comment",t,{share:k(a,t)}],["The comment links the original",a,{share:e.commentPrecision}]];return{title:"Duplicates",about:`People marked ${(0,g.d)(t,"duplicate")} of an older issue. ${s} would get a comment.`,columns:["Marked duplicates","Out of","Share"],rows:t>0?i:[]}}function Mt({all:e,newest:t}){return e.assigned.issues===0?{title:"Owners",about:"No is\
sue has an assignee to compare with.",columns:[],rows:[]}:{title:"Owners",about:"How often a real assignee is among the first three people suggested.",columns:["Assigned issues","Out of","Top three"],rows:[...se("All",e),...se("Newest fifth",t)]}}function oe({total:e,rules:t,labels:a,duplicates:l,owners:s,closes:i,misses:o}){return[t.length>0&&{title:"Rules",about:'Precision is the share of the added labels that people put on too, and recall the reverse. "Where sorted" is the precision on issues\
 that people gave a label of the same prefix. Coverage is the share of issues acted on.',columns:["Rule","Issues",...ae],rows:t.map(r=>[r.rule,r.issues,...le(r)])},a.length>0&&{title:"Labels",about:"Every label that the config can add, and that it or people used.",columns:["Label",...ae],rows:[...a.length>1?[{label:"All labels",...e}]:[],...a].map(r=>[r.label,...le(r)])},l&&kt(l),s&&Mt(s),{title:"Would have been closed",about:i.length===0?"Nothing.":`${(0,g.c)(i.length)} in all, of which people \
closed ${(0,g.c)(i.filter(({outcome:r})=>r==="completed").length)} as completed. Newest first.`,columns:["Issue","Title","When","Because","People closed it as"],rows:i.toReversed().map(({number:r,title:d,afterWarning:c,because:n,outcome:p})=>[{issue:r},d,c?"if unanswered":"at once",n,p??"not stated"])},o.length>0&&{title:"Worst misses",about:"The costliest kinds first.",columns:["Issue","Title","Miss","The plan","People"],rows:o.map(r=>[{issue:r.number},r.title,xt[r.kind],r.planned,r.people])}].
flatMap(r=>r||[])}function ne(e){return typeof e=="string"?e:typeof e=="number"?(0,g.c)(e):"share"in e?S(e.share):`#${e.issue}`}var de=e=>typeof e=="number"||typeof e=="object"&&"share"in e;function u(e,...t){return{source:e.map((a,l)=>a.replace(/\n\s*/g," ")+ce(t[l]??"")).join("")}}function ce(e){return typeof e!="object"?(0,v.f)(String(e)):"source"in e?e.source:e.map(ce).join("")}var[K,pe]=[520,330],$={left:54,right:K-20,top:16,bottom:pe-44},ue=[0,.25,.5,.75,1],me=["precision","recall","covera\
ge"],At=12,fe=2,he={width:6.2,height:13},C=e=>Math.round(e*10)/10,I=e=>C($.left+e*($.right-$.left)),j=e=>C($.bottom-e*($.bottom-$.top));function ge(e,t,a){let l=ue.map(s=>u`<path class="grid" d="M${$.left} ${j(s)}H${$.right}" />
        <text x="${$.left-8}" y="${j(s)+4}" text-anchor="end">${s*100}%</text>`);return u`<figure>
    <figcaption>
      <h2>${e}</h2>
      <p>${t}</p>
    </figcaption>
    <svg viewBox="0 0 ${K} ${pe}" role="img" aria-label="${e}">${l}${a}</svg>
  </figure>`}var B=(e,t,a=1)=>u`<text x="${e}" y="${$.bottom+18*a}" text-anchor="middle">${t}</text>`;function St(e){let t=r=>I((r+.5)/e.length),a=me.map(r=>{let d=e.flatMap(({from:c,[r]:n},p)=>n===null?[]:{x:t(p),y:j(n),tip:`From ${E(c)}: ${r} ${S(n)}`});return u`<g class="${r}">
      <polyline points="${d.map(({x:c,y:n})=>`${c},${n}`).join(" ")}" />
      ${d.map(({x:c,y:n,tip:p})=>u`<circle cx="${c}" cy="${n}" r="3.5"><title>${p}</title></circle>`)}
    </g>`}),l=Math.ceil(e.length/4),s=e.flatMap(({from:r},d)=>d%l?[]:B(t(d),E(r))),i=me.map(r=>u`<span class="key ${r}">${r}</span>`),o=B(I(.5),`about ${(0,g.c)(e[0]?.issues??0)} issues to a point`,2);return ge("Labels over time",u`${i}`,[...a,...s,o])}var Ot=(e,t)=>Math.abs(e.x-t.x)<e.halfWidth+t.halfWidth&&Math.abs(e.y-t.y)<e.halfHeight+t.halfHeight,Wt=({x:e,y:t,halfWidth:a,halfHeight:l})=>e-a>$.left&&e+a<K&&t>l&&t<=$.bottom;function Tt(e){let t=Math.max(1,...e.map(({wanted:i})=>i)),a=e.flatMap(
({label:i,precision:o,recall:r,wanted:d})=>{if(o===null)return[];let c=`${(0,v.d)(i)}: precision ${S(o)}, recall ${S(r)}`,n=C(3+9*Math.sqrt(d/t));return{name:(0,v.e)((0,v.d)(i),24),tip:c,x:I(r??0),y:j(o),radius:n}}),l=a.map(({x:i,y:o,radius:r})=>({x:i,y:o,halfWidth:r,halfHeight:r})),s=a.flatMap(({name:i,x:o,y:r,radius:d})=>{let[c,n]=[i.length*he.width/2,he.height/2],[p,m]=[d+c+fe,d+n+fe],f=[{x:o+p,y:r},{x:o-p,y:r},{x:o,y:r+m},{x:o,y:r-m}].map(y=>({...y,halfWidth:c,halfHeight:n})).find(y=>Wt(y)&&
!l.some(b=>Ot(y,b)));return f?(l.push(f),u`<text class="name" x="${C(f.x)}" y="${C(f.y+4)}" text-anchor="middle"
      >${i}</text
    >`):[]});return ge("Precision against recall",u`A dot for each label, larger if people use it more. Hover for its figures.`,[...a.map(({x:i,y:o,radius:r,tip:d})=>u`<circle class="dot" cx="${i}" cy="${o}" r="${r}"><title>${d}</title></circle>`),...s.slice(0,At),...ue.map(i=>B(I(i),`${i*100}%`)),B(I(.5),"recall",2),u`<text transform="translate(10 ${j(.5)}) rotate(-90)" text-anchor="middle">precision</text>`])}var Ct=u`<style>
  :root { color-scheme: light dark; --ink: #1f2328; --faint: #59636e; --line: #d8dee4; --paper: #fff; --bar: #cfe4fb;
    --precision: #0969da; --recall: #bc4c00; --coverage: #6e7781 }
  @media (prefers-color-scheme: dark) {
    :root { --ink: #e6edf3; --faint: #9198a1; --line: #30363d; --paper: #0d1117; --bar: #17355c;
      --precision: #58a6ff; --recall: #f0883e; --coverage: #9198a1 }
  }
  body { max-width: 1100px; margin: 0 auto; padding: 24px 16px; font: 15px/1.45 system-ui, sans-serif;
    color: var(--ink); background: var(--paper) }
  h1 { margin: 0; font-size: 26px; overflow-wrap: anywhere }
  h2 { margin: 32px 0 0; font-size: 18px }
  p { margin: 4px 0 10px; color: var(--faint) }
  a { color: var(--precision) }
  dl { display: grid; grid-template-columns: repeat(auto-fit, minmax(125px, 1fr)); gap: 10px; margin: 20px 0 0 }
  dl div { padding: 10px 12px; border: 1px solid var(--line); border-radius: 8px }
  dt { color: var(--faint); font-size: 13px }
  dd { margin: 0; font-size: 24px; font-weight: 600 }
  .charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(400px, 100%), 1fr)); gap: 0 28px }
  figure { margin: 0; max-width: 640px }
  text { font-size: 11px; fill: var(--faint) }
  .name { fill: var(--ink); stroke: var(--paper); stroke-width: 3px; paint-order: stroke; pointer-events: none }
  .grid { stroke: var(--line) }
  polyline { fill: none; stroke: currentColor; stroke-width: 2 }
  circle { fill: currentColor }
  .dot { color: var(--precision); fill-opacity: .35; stroke: currentColor }
  .precision { color: var(--precision) }
  .recall { color: var(--recall) }
  .coverage { color: var(--coverage) }
  .coverage polyline { stroke-dasharray: 5 4 }
  .key { margin-right: 16px }
  .key::before { content: ""; display: inline-block; width: 18px; margin-right: 6px; vertical-align: middle; border-top: 2px solid }
  .key.coverage::before { border-top-style: dashed }
  .rows { overflow-x: auto }
  table { width: min(100%, 560px); border-collapse: collapse; font-size: 14px }
  .wide { width: 100% }
  th { white-space: nowrap }
  .more { display: inline-block; margin: 8px 6px 0; color: var(--precision); font-size: 14px; cursor: pointer }
  @media screen { section:has(input:not(:checked)) .folded { display: none } }
  th, td { padding: 5px 10px; text-align: left; vertical-align: top; border-bottom: 1px solid var(--line) }
  bdi { display: block; min-width: 8em; overflow-wrap: anywhere }
  .figure { width: 90px; text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums }
  .share { background: linear-gradient(90deg, var(--bar) var(--share), transparent 0) no-repeat content-box }
  @media print { .more { display: none } }
</style>`,be=14,U=1e3,It=300,jt="default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";function Pt(e,t){let a=e.repository===null?"Backtest":`Backtest of ${e.repository}`,l=e.total.added>0?[St(e.periods),Tt(e.labels)]:[];return u`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${jt}" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${a}</title>
        ${Ct}
      </head>
      <body>
        <h1>${a}</h1>
        <p>${re(e)}</p>
        <dl>
          ${zt(e).map(([s,i])=>u`<div>
                <dt>${s}</dt>
                <dd>${i}</dd>
              </div>`)}
        </dl>
        <div class="charts">${l}</div>
        ${oe(e).map(s=>Nt(s,t))}
        <h2>Cost and limits</h2>
        ${[ie(e),...e.notes].map(s=>u`<p>${s}</p>`)}
      </body>
    </html>`.source}function zt({total:e,labels:t,duplicates:a,owners:l,closes:s,model:i}){return[...[["Label precision",e.precision],["Label recall",e.recall],["Issues labelled",t.length>0?e.coverage:null],["Original in top 5",a?.recallAt5],["Owner in top 3",l?.all.assigned.topThree]].flatMap(([o,r])=>typeof r=="number"?[[o,S(r)]]:[]),["Would be closed",(0,g.c)(s.length)],[i.asked?"Model calls":"Calls with a key",(0,g.c)(i.calls)]]}function Nt(e,t){let{title:a,about:l,rows:s}=e,i=s.length>1.5*be?
be:s.length,o=s.length>U?` (the first ${(0,g.c)(U)}; --json has the rest)`:"",r=u`<label class="more"
    ><input type="checkbox" /> Show all ${(0,g.c)(s.length)}${o}</label
  >`;return u`<section>
    <h2>${a}</h2>
    <p>${l}</p>
    ${s.length>0?Et(e,i,t):""} ${s.length>i?r:""}
  </section>`}function Et({columns:e,rows:t},a,l){let s=e.map((o,r)=>u`<th scope="col" class="${de(t[0]?.[r])?"figure":""}">${o}</th>`),i=t.slice(0,U).map((o,r)=>u`<tr class="${r<a?"":"folded"}">
        ${o.map(d=>Bt(d,l))}
      </tr>`);return u`<div class="rows" tabindex="0">
    <table class="${e.length>3?"wide":""}">
      <thead>
        <tr>
          ${s}
        </tr>
      </thead>
      <tbody>
        ${i}
      </tbody>
    </table>
  </div>`}function Bt(e,t){let a=(0,v.e)((0,v.d)(ne(e)),It);return typeof e=="string"?u`<td><bdi>${a}</bdi></td>`:typeof e=="number"?u`<td class="figure">${a}</td>`:"share"in e?u`<td class="figure share" style="--share: ${S(e.share??0)}">${a}</td>`:t?u`<td><a href="${t}/${e.issue}">${a}</a></td>`:u`<td>${a}</td>`}var Y=25,Lt=40;function Rt(e){return`${[re(e),...oe(e).map(Ht),[ie(e),...e.notes].map(we).join(`
`)].join(`

`)}
`}var we=e=>e.replace(/(?=.{101})(.{1,100}) /gy,`$1
`);function Ht({title:e,about:t,columns:a,rows:l}){let s=we(`${e}: ${t}`);if(l.length===0)return s;let i=l.slice(0,Y).map(c=>c.map(n=>(0,v.e)((0,Oe.a)(ne(n)),Lt))),o=a.map((c,n)=>Math.max(c.length,...i.map(p=>p[n]?.length??0))),r=c=>c.map((n,p)=>de(l[0]?.[p])?n.padStart(o[p]??0):n.padEnd(o[p]??0)).join("  ").trimEnd(),d=l.length>Y?[`\u2026 and ${(0,g.c)(l.length-Y)} more: see --json or --html.`]:[];return[s,"",r(a),r(o.map(c=>"\u2500".repeat(c))),...i.map(r),...d].join(`
`)}var{now:Sa,...Dt}=O.c,je={flags:{...Dt,last:{takes:"N",about:"Replay only the newest N closed issues (default: all)"},"ask-model":{about:"Ask the model, as a run would. Without this its calls are only counted"},html:{takes:"FILE",about:"Also write the report as one page with charts"},json:{about:"Print the report as JSON"}},async run(e,t){let a=(0,O.h)(e),l=e.parsed("last",Ft)??1/0,s=e.text("html");s!==void 0&&ye(s,()=>qt(s));let i=await(0,Se.d)(a,(0,O.i)(e,t)),o=await gt(i,{last:l,askModel:e.
has("ask-model")});return t.print(e.has("json")?(0,Ae.l)(o):Rt(o)),s!==void 0&&(ye(s,()=>(0,T.writeFileSync)(s,t.redact(Pt(o,_t(a.source))))),t.info(`Wrote ${s}.`)),0}};function Ft(e,t){if(!/^[1-9]\d*$/.test(t))throw new x.b(`${e} is "${t}". Write a whole number, 1 or more.`);return Number(t)}function qt(e){if((0,T.mkdirSync)((0,Ce.dirname)(e),{recursive:!0}),(0,T.statSync)(e||".",{throwIfNoEntry:!1})?.isDirectory())throw new Error("it is a folder. Name a file.")}function ye(e,t){try{t()}catch(a){
throw new x.b({file:e,message:`The page cannot be written: ${(0,x.c)(a)}`})}}function _t(e){if(e.kind!=="github")return;let{protocol:t,host:a}=new URL(e.access.apiUrl);return`${t}//${a.replace(/^api\./,"")}/${e.repository}/issues`}0&&(module.exports={command});
