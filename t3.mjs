import * as nd from 'ndshare'; import {createPool} from 'ndshare/workers';
const [mode]=process.argv.slice(2); const keep=[]; for(let i=0;i<3e6;i++)keep.push({a:i,b:[i]});
const p=createPool({workers:1}); let peak=0;const wm=new WeakMap;const {port1,port2}=new MessageChannel;port2.on('message',()=>{});port2.unref();
async function one(i){const a=nd.zeros([4*2**20]); a.data.fill(1); if(mode=='pool')await p.forRange(2,(s,e,{a})=>a.get(s),{args:{a}});
if(mode=='wm')wm.set(a.data.buffer,1); if(mode=='post')port1.postMessage(a.data.buffer); if(mode=='bad') await p.forRange(0,()=>{},{args:{a}}); await new Promise(r=>setImmediate(r))}
for(let i=0;i<40;i++){await one(i); peak=Math.max(peak,process.memoryUsage.rss())}
console.log(mode,'peak',peak/2**20|0,keep.length)
